// Writes runs with levels and fields into the working folder, for tests/program/test_report.py.
#include <iostream>
#include <numbers>

#include "driver/levels.hpp"
#include "problem/problem.hpp"

namespace {

using namespace mobiq;

/// No swap or reversal of directions leaves it the same.
double profile(const std::vector<std::size_t>& shape, std::size_t vertex) {
  double value = 1, power = 1;
  for (const std::size_t side : shape) {
    const double place = static_cast<double>(vertex % side) / static_cast<double>(side - 1);
    value *= 0.1 + std::sin(std::numbers::pi * std::pow(place, ++power));
    vertex /= side;
  }
  return value;
}

Model model_with(const std::vector<Field>& fields) {
  std::vector<double> profiles;
  for (const Field& field : fields) {
    for (std::size_t k = 0; k < field_size(field); ++k) profiles.push_back(profile(field.shape, k));
  }
  Model model = batch_model([profiles](Nodes x, Values values) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      values[0][i] = std::exp(x[0][i] / 2 + x[1][i] / 4);
      for (std::size_t k = 1; k < values.columns(); ++k)
        values[k][i] = profiles[k - 1] * values[0][i];
    }
  });
  model.dim = 2;
  model.fields = fields;
  return model;
}

void write_runs() {
  Options options = test::multilevel_to(1e-4);
  options.output = "levels.h5";
  integrate(test::model_with_levels(3, 12, test::smooth), options);

  options = {};
  options.pilot = Use::off;
  options.mobius_dims = 0;
  options.points = 64;
  options.replicates = 4;
  options.output = "fields.h5";
  integrate(model_with({{"line", {33}}, {"square", {17, 9}}, {"cube", {13, 10, 7}}}), options);
}

}  // namespace

int main() try { write_runs(); } catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
