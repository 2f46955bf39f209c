#include "planning/axis.hpp"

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

Deciles deciles_of(const Density& density) {
  constexpr std::uint64_t tenth = ~std::uint64_t{0} / 10;
  const std::array<std::uint64_t, batch_padding> cube{tenth, 5 * tenth, 9 * tenth};
  std::array<double, batch_padding> x{};
  const bool standard = density.family != Family::by_values;
  map_inverse_cdf(density, standard ? density.location : 0, standard ? density.scale : 1,
                  cube.data(), 3, x.data());
  return {x[0], x[1], x[2]};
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
