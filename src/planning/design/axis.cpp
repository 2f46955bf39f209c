#include "planning/design/axis.hpp"

#include "maps/kernels.hpp"
#include "maps/log_axis.hpp"

namespace mobiq {

Axes natural_axes(const Problem& problem) {
  Axes axes;
  for (const Weight& weight : problem.weights) {
    const Density& density = weight.density();
    axes.push_back({density.family == Family::uniform ? Axis::Kind::none : Axis::Kind::linear,
                    density.location, density.scale});
  }
  return axes;
}

double tail_quantile(const Density& density, double tail, bool upper) {
  const auto from_end = static_cast<std::uint64_t>(std::ldexp(tail, 64));
  const std::array<std::uint64_t, batch_padding> cube{upper ? -from_end : from_end};
  std::array<double, batch_padding> x{};
  const bool standard = density.family != Family::by_values;
  map_inverse_cdf(density, standard ? density.location : 0, standard ? density.scale : 1,
                  cube.data(), 1, x.data());
  return x[0];
}

Deciles deciles_of(const Density& density) {
  return {tail_quantile(density, 0.1, false), tail_quantile(density, 0.5, false),
          tail_quantile(density, 0.1, true)};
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
