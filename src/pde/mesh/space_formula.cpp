#include "pde/mesh/space_formula.hpp"

#include <algorithm>
#include <cmath>

#include "core/require.hpp"

namespace mobiq::pde {
namespace {

Formula compiled(const std::string& option, const std::string& text, std::size_t dim) {
  std::vector<std::string> names{"x", "y", "z"};
  names.resize(dim);
  try {
    return {{text}, {dim, names}};
  } catch (const InputError& error) {
    const bool is_side = std::ranges::count(side_names, option) > 0;
    throw InputError(concat("--", option, is_side ? " needs no-flow or" : " needs",
                            " a formula in ", joined(names, ", "), ": ", error.what()));
  }
}

}  // namespace

std::string point_text(std::size_t dim, const Point& point) {
  std::vector<std::string> texts(dim);
  for (std::size_t axis = 0; axis < dim; ++axis) texts[axis] = rounded_text(point[axis], 4);
  return concat("(", joined(texts, ", "), ")");
}

SpaceFormula::SpaceFormula(std::string option, const std::string& text, std::size_t dim)
    : option_(std::move(option)), dim_(dim), formula_(compiled(option_, text, dim)) {}

std::vector<double> SpaceFormula::along_x(std::span<const double> x, double y, double z) {
  const Columns points(3, x.size());
  std::ranges::copy(x, points[0]);
  std::fill_n(points[1], x.size(), y);
  std::fill_n(points[2], x.size(), z);
  std::vector<double> values(padded(x.size()));
  formula_.evaluate(points.nodes(x.size()), {values.data(), x.size(), 1, values.size()});
  values.resize(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (std::isfinite(values[i])) continue;
    throw InputError(concat("--", option_, " is not finite at ", point_text(dim_, {x[i], y, z}),
                            "; change the formula"));
  }
  return values;
}

double SpaceFormula::operator()(const Point& point) {
  return along_x({point.data(), 1}, point[1], point[2])[0];
}

std::vector<double> SpaceFormula::at(const std::array<Sites, 3>& sites) {
  std::vector<double> x(sites[0].count()), values;
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = sites[0].position(i);
  const Index lines{1, dim_ > 1 ? sites[1].count() : 1, dim_ > 2 ? sites[2].count() : 1};
  for_each_index({}, lines, [&](const Index& line) {
    const auto row = along_x(x, sites[1].position(line[1]), sites[2].position(line[2]));
    values.insert(values.end(), row.begin(), row.end());
  });
  return values;
}

}  // namespace mobiq::pde
