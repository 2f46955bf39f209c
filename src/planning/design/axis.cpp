#include "planning/design/axis.hpp"

#include "maps/log_axis.hpp"

namespace mobiq {

Axes natural_axes(const Problem& problem) {
  Axes axes;
  for (const Weight& weight : problem.weights) {
    const Density& density = weight.density();
    axes.push_back({density.is_uniform() ? Axis::Kind::none : Axis::Kind::linear, density.location,
                    density.scale});
  }
  return axes;
}

Deciles deciles_of(const Density& density) {
  return {quantile(density, 0.1, false), quantile(density, 0.5, false),
          quantile(density, 0.1, true)};
}

Axis axis_through(Axis::Kind kind, const Density& density, Deciles deciles) {
  Axis axis{kind};
  axis.location = place_on(axis, density, deciles.median);
  axis.scale = (place_on(axis, density, deciles.high) - place_on(axis, density, deciles.low)) /
               deviations_between_deciles;
  return axis;
}

double place_on(const Axis& axis, const Density& density, double x) {
  return axis.kind == Axis::Kind::logarithmic ? to_log_axis(density, x) : x;
}

}  // namespace mobiq
