// The model of the calibration campaign, both as a plugin and as a program. Its config is
//   SHAPE OFFSET HEIGHT PARAMETER ARITHMETIC FORMAT BIAS NOISE ORDER
// and its value is OFFSET + HEIGHT shape(z), where z is standard normal if the variables are. On a
// level of 1/h steps, z is off by h^ORDER (1 + h) (BIAS + NOISE x_d).
#include <math.h>
#include <mobiq/external/plugin.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DIM = 100 };

static char shape[16], arithmetic[16], format[16];
static double offset, height, parameter, bias, noise, order, level_error;

static int configure(const char* config) {
  return config && sscanf(config, "%15s %lf %lf %lf %15s %15s %lf %lf %lf", shape, &offset, &height,
                          &parameter, arithmetic, format, &bias, &noise, &order) == 9;
}

static double shape_at(double z) {
  if (strcmp(shape, "exponential") == 0) return exp(parameter * z);
  if (strcmp(shape, "step") == 0) return z > parameter;
  if (strcmp(shape, "kink") == 0) return fmax(z - parameter, 0);
  return z;
}

static double value_at(int64_t dim, const double* x) {
  double sum = 0, squares = 0;
  for (int64_t j = 1; j <= dim; ++j) {
    sum += x[j - 1] / (double)j;
    squares += 1 / (double)(j * j);
  }
  const double z = sum / sqrt(squares) + level_error * (bias + noise * x[dim - 1]);
  if (strcmp(arithmetic, "float") == 0)
    return (float)offset + (float)height * (float)shape_at((float)z);
  return offset + height * shape_at(z);
}

int mobiq_plugin_version(void) { return MOBIQ_PLUGIN_VERSION; }

int mobiq_plugin_open(struct MobiqSetup* setup) {
  if (!configure(setup->config)) return 1;
  if (setup->has_level) level_error = pow(setup->level, -order) * (1 + 1 / setup->level);
  return 0;
}

int mobiq_plugin_evaluate(int64_t points, int64_t dim, const double* x, double* values) {
  for (int64_t i = 0; i < points; ++i) values[i] = value_at(dim, x + i * dim);
  return 0;
}

int main(void) {
  const char* dim_text = getenv("MOBIQ_DIM");
  const int64_t dim = dim_text ? strtol(dim_text, NULL, 10) : 0;
  if (dim < 1 || dim > MAX_DIM || !configure(getenv("MOBIQ_CONFIG"))) return 1;
  for (double x[MAX_DIM];;) {
    for (int64_t j = 0; j < dim; ++j)
      if (scanf("%lf", &x[j]) != 1) return 0;
    printf(format, value_at(dim, x));
    putchar('\n');
    fflush(stdout);
  }
}
