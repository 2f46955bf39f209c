// The models of the few-solves benchmark, as one plugin that mobiq and its peers both call.
// The configuration is a model's name, a file of field modes or "-", and for each of the model's
// variables the coordinate that it reads.
#include <math.h>
#include <mobiq/external/plugin.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { most_variables = 100, side = 16, cells = side * side, line_cells = 64 };

static double modes[most_variables][cells];

static double borehole(const double* x) {
  const double rw = x[0], tu = x[2], l = log(x[1] / rw);
  return 2 * M_PI * tu * (x[3] - x[5]) /
         (l * (1 + 2 * x[6] * tu / (l * rw * rw * x[7]) + tu / x[4]));
}

static double wing(const double* x) {
  const double c = cos(x[3] * M_PI / 180);
  return 0.036 * pow(x[0], 0.758) * pow(x[1], 0.0035) * pow(x[2] / (c * c), 0.6) *
             pow(x[4], 0.006) * pow(x[5], 0.04) * pow(100 * x[6] / c, -0.3) *
             pow(x[7] * x[8], 0.49) +
         x[0] * x[9];
}

static double piston(const double* x) {
  const double s = x[1], k = x[3], g = x[4] * x[2] * x[5] / x[6];
  const double a = x[4] * s + 19.62 * x[0] - k * x[2] / s;
  const double v = s * (sqrt(a * a + 4 * k * g) - a) / (2 * k);
  return 2 * M_PI * sqrt(x[0] / (k + s * s * g / (v * v)));
}

static double ishigami(const double* x) {
  return sin(x[0]) * (1 + 0.1 * pow(x[2], 4)) + 7 * pow(sin(x[1]), 2);
}

static double cosine(const double* x) { return cos(x[0] + x[1] / 2); }

static double cubes(const double* x) {
  double product = 1;
  for (int j = 1; j <= 3; ++j) product *= 1 + pow(fabs(x[j - 1]), 3) / (j * j);
  return product;
}

static void coefficient(const double* x, int count, double* a) {
  memset(a, 0, count * sizeof *a);
  for (int j = 0; j < most_variables; ++j) {
    for (int c = 0; c < count; ++c) a[c] += x[j] * modes[j][c];
  }
  for (int c = 0; c < count; ++c) a[c] = exp(a[c]);
}

// u(1/2) from the integrals of 1/a, and of |t - 1/2|/a, over the two halves.
static double diffusion(const double* x) {
  double a[line_cells], mass[2] = {0}, moment[2] = {0};
  coefficient(x, line_cells, a);
  for (int c = 0; c < line_cells; ++c) {
    mass[2 * c / line_cells] += 1 / a[c];
    moment[2 * c / line_cells] += fabs((c + 0.5) / line_cells - 0.5) / a[c];
  }
  return (mass[0] * moment[1] + mass[1] * moment[0]) / (mass[0] + mass[1]) / line_cells;
}

// Finite volumes with the pressure 1 on the left and 0 on the right. Eliminating every cell from
// the network of conductances leaves the one between those two sides, which is the outflow.
static double flow(const double* x) {
  double a[cells], link[cells + side][side + 1] = {{0}}, left[cells + side] = {0},
                                             right[cells + side] = {0}, outflow = 0;
  coefficient(x, cells, a);
  for (int c = 0; c < cells; ++c) {
    if (c % side == 0) left[c] = 2 * a[c];
    if (c % side == side - 1) right[c] = 2 * a[c];
    if (c % side < side - 1) link[c][1] = 2 / (1 / a[c] + 1 / a[c + 1]);
    if (c + side < cells) link[c][side] = 2 / (1 / a[c] + 1 / a[c + side]);
  }
  for (int c = 0; c < cells; ++c) {
    double total = left[c] + right[c];
    for (int i = 1; i <= side; ++i) total += link[c][i];
    outflow += left[c] * right[c] / total;
    for (int i = 1; i <= side; ++i) {
      const double share = link[c][i] / total;
      left[c + i] += share * left[c];
      right[c + i] += share * right[c];
      for (int k = i + 1; k <= side; ++k) link[c + i][k - i] += share * link[c][k];
    }
  }
  return outflow;
}

// The midpoint voltage of a transformerless push-pull circuit (Ben-Ari and Steinberg, 2007).
static double circuit(const double* x) {
  const double rf = x[2], gain = x[5] * (x[4] + 9), base = 12 * x[1] / (x[0] + x[1]);
  return ((base + 0.74) * gain + 11.35 * rf + 0.74 * rf * gain / x[3]) / (gain + rf);
}

// The tip of a cantilever under two loads, with a lognormal stiffness and cross section.
static double beam(const double* x) {
  const double w = 3 * exp(0.1 * x[0]), t = 3 * exp(0.1 * x[1]), e = 2.9e7 * exp(0.1 * x[2]);
  return 4e6 / (e * w * t) * hypot((1000 + 100 * x[3]) / (t * t), (500 + 100 * x[4]) / (w * w));
}

static double corner(const double* x) {
  double sum = 1;
  for (int j = 1; j <= 5; ++j) sum += x[j - 1] / j;
  return pow(sum, -6);
}

// A smoothed threshold on a sum of 20 variables.
static double ridge(const double* x) {
  double sum = 0.5;
  for (int j = 1; j <= 20; ++j) sum += x[j - 1] / j;
  return erfc(-sum / M_SQRT2) / 2;
}

static double asian(const double* x) {
  double sum = 0.0055;
  for (int j = 0; j < 10; ++j) sum += 0.2 * (10 - j) / pow(10, 1.5) * x[j];
  return 100 * exp(-0.06) * fmax(exp(sum) - 1, 0);
}

static double kinks(const double* x) {
  double sum = 0;
  for (int j = 1; j <= 8; ++j) sum += 4 * fabs(x[j - 1] - 0.4) / j;
  return exp(-sum);
}

static double jump(const double* x) {
  return x[0] < 0.4 && x[1] < 0.4 ? exp(x[0] + x[1] / 2 + x[2] / 3 + x[3] / 4) : 0;
}

static double keister(const double* x) {
  double square = 0;
  for (int j = 0; j < 9; ++j) square += x[j] * x[j];
  return cos(sqrt(square / 2));
}

static const struct {
  const char* name;
  double (*function)(const double*);
} models[] = {{"borehole", borehole},     {"wing", wing},
              {"piston", piston},         {"ishigami", ishigami},
              {"cos-2", cosine},          {"abs3-3", cubes},
              {"diffusion1d", diffusion}, {"flow", flow},
              {"circuit", circuit},       {"beam", beam},
              {"genz-corner-5", corner},  {"ridge-20", ridge},
              {"asian-10", asian},        {"genz-kink-8", kinks},
              {"genz-jump-4", jump},      {"keister-9", keister}};

static double (*model)(const double*);
static long coordinates[most_variables];

int mobiq_plugin_version(void) { return MOBIQ_PLUGIN_VERSION; }

int mobiq_plugin_open(struct MobiqSetup* setup) {
  char name[64], path[1024];
  int used = 0;
  if (sscanf(setup->config, "%63s %1023s %n", name, path, &used) != 2) return 1;
  char* rest = (char*)setup->config + used;
  for (int j = 0; j < setup->dim; ++j) coordinates[j] = strtol(rest, &rest, 10);
  model = NULL;
  for (size_t k = 0; k < sizeof models / sizeof *models; ++k) {
    if (strcmp(name, models[k].name) == 0) model = models[k].function;
  }
  if (strcmp(path, "-") == 0) return model == NULL;
  FILE* file = fopen(path, "rb");
  if (file == NULL) return 1;
  const size_t count = fread(modes, sizeof modes, 1, file);
  fclose(file);
  return model == NULL || count != 1;
}

int mobiq_plugin_evaluate(int64_t points, int64_t dim, const double* x, double* values) {
  for (int64_t i = 0; i < points; ++i) {
    double own[most_variables];
    for (int j = 0; j < dim; ++j) own[j] = x[i * dim + coordinates[j]];
    values[i] = model(own);
  }
  return 0;
}
