#include "pde/mesh/quadrature.hpp"

#include <algorithm>

#include "core/require.hpp"
#include "pde/mesh/axis_rule.hpp"
#include "pde/mesh/space_formula.hpp"

namespace mobiq::pde {
namespace {

/// A rule along z, for each of its points one along y, and for each of those one along x.
class NestedRules {
 public:
  NestedRules(const std::string& option, const std::string& text, const Grid& grid)
      : formula_(option, text, grid.dim), constant_(parse_number(trimmed(text))), grid_(grid) {}

  /// Calls `visit(y, z, rule)` for each rule along x, which has the formula's values.
  template <class Visit>
  void for_each_line(const Visit& visit) {
    for (const RulePoint& z : along_z()) {
      for (const RulePoint& y : along_y(z.position)) visit(y, z, along_x(y.position, z.position));
    }
  }

  bool met_roughness() const { return rough_; }

 private:
  AxisRule along(std::size_t axis, const AxisFunction& function) {
    if (axis >= grid_.dim) return {RulePoint{}};
    AxisRule rule =
        constant_ ? rule_for_constant(grid_, *constant_) : adapted_rule(grid_, function);
    rough_ = rough_ || found_roughness(rule, grid_);
    return rule;
  }

  /// An outer rule adapts to an integral of the inner one, tilted so that odd functions count. The
  /// inner rules are dropped here and built again by `for_each_line`: on the finest meshes, keeping
  /// those at the accepted points would take 800 MB.
  template <class InnerRule>
  AxisRule outer(std::size_t axis, const InnerRule& inner_rule) {
    return along(axis, [&](std::span<const double> positions) {
      std::vector<double> integrals(positions.size());
      for (std::size_t i = 0; i < positions.size(); ++i) {
        for (const RulePoint& point : inner_rule(positions[i]))
          integrals[i] += point.weight * point.value * (1 + point.position);
      }
      return integrals;
    });
  }

  AxisRule along_x(double y, double z) {
    return along(0, [&](std::span<const double> x) { return formula_.along_x(x, y, z); });
  }
  AxisRule along_y(double z) {
    return outer(1, [&](double y) { return along_x(y, z); });
  }
  AxisRule along_z() {
    return outer(2, [&](double z) { return along_y(z); });
  }

  SpaceFormula formula_;
  std::optional<double> constant_;
  Grid grid_;
  bool rough_ = false;
};

}  // namespace

std::vector<double> load_of_formula(const std::string& source, const Grid& grid) {
  Index ends = cube(grid.dim, 2);
  ends[0] = 1;
  std::vector<double> load(grid.nodes());
  const auto add = [&](const RulePoint& y, const RulePoint& z, const AxisRule& line) {
    std::vector<double> row(grid.cells + 1);
    for (const RulePoint& x : line) {
      row[x.cell] += x.weight * x.hats[0] * x.value;
      row[x.cell + 1] += x.weight * x.hats[1] * x.value;
    }
    for_each_index({}, ends, [&](const Index& end) {
      double* const to = &load[grid.node({0, y.cell + end[1], z.cell + end[2]})];
      const double weight = y.weight * y.hats[end[1]] * z.weight * z.hats[end[2]];
      for (std::size_t i = 0; i < row.size(); ++i) to[i] += weight * row[i];
    });
  };
  NestedRules("source", source, grid).for_each_line(add);
  return load;
}

std::vector<double> mean_on_cells(const std::string& mean_coefficient, const Grid& grid) {
  const Index shape = cube(grid.dim, grid.cells);
  const bool harmonic = grid.dim == 1;
  std::vector<double> means(volume(shape)), volumes(means.size());
  const auto add = [&](const RulePoint& y, const RulePoint& z, const AxisRule& line) {
    const std::size_t row = place_in(shape, {0, y.cell, z.cell});
    for (const RulePoint& x : line) {
      const double weight = x.weight * y.weight * z.weight;
      means[row + x.cell] += weight * (harmonic ? 1 / x.value : x.value);
      volumes[row + x.cell] += weight;
      if (x.value > 0) continue;
      throw InputError(concat("--mean-coefficient is ", x.value, " at ",
                              point_text(grid.dim, {x.position, y.position, z.position}),
                              "; it must be positive"));
    }
  };
  NestedRules("mean-coefficient", mean_coefficient, grid).for_each_line(add);
  for (std::size_t k = 0; k < means.size(); ++k)
    means[k] = harmonic ? volumes[k] / means[k] : means[k] / volumes[k];
  return means;
}

bool has_jumps(const std::string& mean_coefficient, std::size_t dim) {
  // A prime, so that a jump at a round number falls inside a piece.
  NestedRules rules("mean-coefficient", mean_coefficient, {dim, 37});
  rules.for_each_line([](const RulePoint&, const RulePoint&, const AxisRule&) {});
  return rules.met_roughness();
}

}  // namespace mobiq::pde
