#include "pde/discretisation.hpp"

#include <algorithm>
#include <cmath>

#include "core/require.hpp"
#include "pde/mesh/space_formula.hpp"
#include "pde/quantities/functionals.hpp"

namespace mobiq::pde {
namespace {

Point position_of(const Grid& grid, const Index& at) {
  const Sites vertices{grid.cells, true};
  return {vertices.position(at[0]), vertices.position(at[1]), vertices.position(at[2])};
}

/// Where u jumps on the boundary, the energy and the outflow grow without bound as the mesh is
/// refined.
void refuse_infinite_quantities(const Request& request, std::size_t side,
                                const std::string& where) {
  for (const Measurement& measurement : request.measurements) {
    const bool is_infinite =
        measurement.kind == Measurement::Kind::energy ||
        (measurement.kind == Measurement::Kind::outflow && measurement.side == side);
    require(!is_infinite, measurement.name, " is infinite, since --", side_names[side],
            " and the side next to it give u different values at ", where,
            "; make them agree there, or make one no-flow");
  }
}

/// Where sides meet, u is the mean of their values.
void set_boundary(const BoundaryValueProblem& problem, System& system) {
  const Grid& grid = system.grid;
  std::array<std::vector<double>, 6> values;
  double largest = 0;
  for (std::size_t side = 0; side < 2 * grid.dim; ++side) {
    if (!grid.fixed[side]) continue;
    SpaceFormula formula(side_names[side], *problem.sides[side], grid.dim);
    grid.for_each_on_side(side, [&](const Index& at) {
      values[side].push_back(formula(position_of(grid, at)));
      largest = std::max(largest, std::abs(values[side].back()));
    });
  }
  // The unknown is u less its value on the side of the first outflow. It is then small near that
  // side, so the differences that make the flow lose no digits.
  const auto& measurements = problem.request.measurements;
  const auto outflow =
      std::ranges::find(measurements, Measurement::Kind::outflow, &Measurement::kind);
  const auto& base = values[outflow != measurements.end()
                                ? outflow->side
                                : std::ranges::find(grid.fixed, true) - grid.fixed.begin()];
  system.datum = base[base.size() / 2];

  const auto for_each_value = [&](const auto& visit) {
    for (std::size_t side = 0; side < 2 * grid.dim; ++side) {
      if (!grid.fixed[side]) continue;
      const double* value = values[side].data();
      grid.for_each_on_side(side,
                            [&](const Index& at) { visit(side, at, *value++ - system.datum); });
    }
  };
  for_each_value([&](std::size_t /*side*/, const Index& at, double value) {
    system.boundary[grid.node(at)] += value / static_cast<double>(grid.fixed_sides_at(at));
  });
  for_each_value([&](std::size_t side, const Index& at, double value) {
    if (std::abs(value - system.boundary[grid.node(at)]) > 1e-12 * std::max(largest, 1.0))
      refuse_infinite_quantities(problem.request, side,
                                 point_text(grid.dim, position_of(grid, at)));
  });
}

}  // namespace

System discretise(const BoundaryValueProblem& problem, std::size_t cells) {
  Grid grid{problem.dim, cells};
  for (std::size_t side = 0; side < 2 * grid.dim; ++side)
    grid.fixed[side] = problem.sides[side].has_value();
  require(std::ranges::count(grid.fixed, true) > 0,
          "with no flow through any side u is not determined; give u on one, as in --left 0");
  for (const Measurement& measurement : problem.request.measurements) {
    require(measurement.kind != Measurement::Kind::outflow || grid.fixed[measurement.side],
            measurement.name, " is 0, since that side is no-flow; name a side where u is given");
  }
  System system{grid, problem.load(grid), std::vector<double>(grid.nodes())};
  set_boundary(problem, system);
  for (const Measurement& measurement : problem.request.measurements)
    system.functionals.push_back(functional_for(measurement, system));
  return system;
}

}  // namespace mobiq::pde
