#include "pde/quantities/functionals.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "pde/mesh/interpolation.hpp"

namespace mobiq::pde {
namespace {

Functional box_functional(const Measurement& box, const System& system) {
  const Grid& grid = system.grid;
  const auto cells = static_cast<double>(grid.cells);
  std::array<Stencil, 3> along{{{0, {1}}, {0, {1}}, {0, {1}}}};
  double scale = 1;
  for (std::size_t axis = 0; axis < grid.dim; ++axis) {
    along[axis] = mean_stencil(grid.cells, box.low[axis] * cells, box.high[axis] * cells);
    if (box.kind == Measurement::Kind::integral) scale *= box.high[axis] - box.low[axis];
  }
  const auto& [x, y, z] = along;
  Functional functional{scale * system.datum};
  const Index shape{x.weights.size(), y.weights.size(), z.weights.size()};
  functional.values.reserve(volume(shape));
  for_each_index({}, shape, [&](Index at) {
    double weight = scale;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      weight *= along[axis].weights[at[axis]];
      at[axis] += along[axis].first;
    }
    functional.values.push_back({grid.node(at), weight});
  });
  return functional;
}

/// The residual of the equations at the side's nodes, which is of second order and conserves mass.
/// Where fixed sides meet, each takes the edge that is normal to it, and they share the rest.
Functional outflow_functional(std::size_t side, const System& system) {
  const Grid& grid = system.grid;
  Functional functional;
  grid.for_each_on_side(side, [&](const Index& at) {
    const std::size_t node = grid.node(at);
    const double share = 1 / static_cast<double>(grid.fixed_sides_at(at));
    functional.constant += share * system.load[node];
    grid.for_each_neighbour(at, [&](const Index& from, std::size_t edge) {
      const std::size_t axis = edge % grid.dim;
      const bool is_normal = grid.is_on_fixed(2 * axis, at) || grid.is_on_fixed(2 * axis + 1, at);
      if (is_normal && axis != side / 2) return;
      // Within the side, what leaves one node enters the next.
      if (!is_normal && grid.fixed_sides_at(from) == grid.fixed_sides_at(at)) return;
      functional.flows.push_back({edge, grid.node(from), node, is_normal ? 1 : share});
    });
  });
  return functional;
}

/// A problem with constant u on two opposite sides and no flow through the others. The unknown is 0
/// on the side `base`, and `drop` on the far side.
struct FlowCell {
  std::size_t base;
  double drop;
};

/// Recognises a flow cell. Its differences next to the far side may be lost in rounding, so that
/// outflow is better found from conservation: the source, less the outflow through the base.
std::optional<FlowCell> as_flow_cell(const System& system) {
  const Grid& grid = system.grid;
  const std::size_t low = std::ranges::find(grid.fixed, true) - grid.fixed.begin();
  if (std::ranges::count(grid.fixed, true) != 2 || low % 2 == 1 || !grid.fixed[low + 1]) return {};
  const std::array ends{system.boundary.front(), system.boundary.back()};
  bool is_even = ends[0] == 0 || ends[1] == 0;
  for (const std::size_t end : {0, 1}) {
    grid.for_each_on_side(low + end, [&](const Index& at) {
      is_even = is_even && system.boundary[grid.node(at)] == ends[end];
    });
  }
  if (!is_even || ends[0] == ends[1]) return {};
  return FlowCell{ends[0] == 0 ? low : low + 1, ends[0] + ends[1]};
}

/// `factor` times the outflow through the far side.
Functional far_outflow(const FlowCell& cell, double factor, const System& system) {
  Functional functional = outflow_functional(cell.base, system);
  const double source = std::accumulate(system.load.begin(), system.load.end(), 0.0);
  functional.constant = factor * (source - functional.constant);
  for (Functional::Flow& flow : functional.flows) flow.weight *= -factor;
  return functional;
}

/// The energy, as the work done by the source and the boundary where that is possible, since that
/// form is accurate at any contrast. Otherwise it is the dissipation.
Functional energy_functional(const System& system) {
  const auto cell = as_flow_cell(system);
  if (!cell && std::ranges::any_of(system.boundary, [](double u) { return u != 0; }))
    return {.dissipation = true};
  Functional functional = cell ? far_outflow(*cell, -cell->drop, system) : Functional{};
  for (std::size_t node = 0; node < system.load.size(); ++node) {
    if (system.load[node] != 0) functional.values.push_back({node, system.load[node]});
  }
  return functional;
}

}  // namespace

Functional functional_for(const Measurement& measurement, const System& system) {
  if (measurement.kind == Measurement::Kind::energy) return energy_functional(system);
  if (measurement.kind != Measurement::Kind::outflow) return box_functional(measurement, system);
  const auto cell = as_flow_cell(system);
  return cell && measurement.side != cell->base ? far_outflow(*cell, 1, system)
                                                : outflow_functional(measurement.side, system);
}

}  // namespace mobiq::pde
