#include "planning/measuring/scale_climb.hpp"

#include <cmath>

namespace mobiq {
namespace {

/// The climb goes by this factor, at most so many times, and then by its root and fourth root.
constexpr double climbing_step = 30;
constexpr int most_climbing_steps = 7, finer_steps = 2;
/// It takes at most the start, one wrong step, the climb, and both ways of each finer step.
constexpr int most_climbing_calls = 2 + most_climbing_steps + 2 * finer_steps;

/// log(|f| c^m), summed over the outputs before the logarithm; -∞ where the model fails.
double log_mass_at(Pilot& pilot, const Plan& plan, std::vector<double> node, double distance) {
  double volume = 0, size = 0;
  for (const CoordinateMap& map : plan.maps) {
    const Density& density = pilot.problem().density(map.variable);
    if (density.integrable) continue;
    node[map.variable] = map.centre + (map.centre < density.high.x ? distance : -distance);
    volume += std::log(distance);
  }
  for (const std::vector<double>& values : pilot.values_at("scale", plan, std::move(node)))
    size += std::isfinite(values[0]) ? std::abs(values[0]) : 0;
  return std::log(size) + volume;
}

}  // namespace

std::optional<double> climb_to_scale(Pilot& pilot, const Plan& plan) {
  if (pilot.left() < most_climbing_calls) return std::nullopt;
  const Sample base = pilot.base_nodes(plan, 1);
  std::vector<double> node;
  for (std::size_t j = 0; j < pilot.problem().dim; ++j) node.push_back(base.variables[j][0]);
  double scale = 1, top = log_mass_at(pilot, plan, node, scale);
  const auto gains_by = [&](double factor) {
    const double found = log_mass_at(pilot, plan, node, scale * factor);
    // Where f has underflowed, the mass is nearer to the centre.
    if (!(found > top || (std::isinf(top) && factor < 1))) return false;
    top = found;
    scale *= factor;
    return true;
  };
  const double factor = gains_by(climbing_step) ? climbing_step : 1 / climbing_step;
  for (int steps = 1; gains_by(factor); ++steps) {
    if (steps == most_climbing_steps) return std::nullopt;
  }
  double finer = climbing_step;
  for (int step = 0; step < finer_steps; ++step) {
    finer = std::sqrt(finer);
    if (!gains_by(finer)) gains_by(1 / finer);
  }
  return scale;
}

}  // namespace mobiq
