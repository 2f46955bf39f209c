// The line on which the Möbius map places a variable's nodes.
#pragma once

#include <array>
#include <vector>

#include "problem/problem.hpp"

namespace mobiq {

struct Axis {
  enum class Kind {
    /// The variable cannot have the Möbius map.
    none,
    /// The variable itself.
    linear,
    /// The coordinate y of `MapKind::log_mobius`.
    logarithmic
  };
  Kind kind = Kind::none;
  /// Of the mass along the axis: its middle, and the deviation of a normal that is as wide.
  double location = 0, scale = 1;

  // The rest is for a logarithmic axis.
  std::array<double, 2> limits{};
  /// For each output, a bound on the error from stopping at the limits.
  std::vector<double> end_errors{};
  /// Whether the model is not smooth at an end.
  bool singular = false;

  bool has_map() const { return kind != Kind::none; }
};

using Axes = std::vector<Axis>;

/// The first decile, the median and the ninth decile, which exist however heavy the tails.
struct Deciles {
  double low = 0, median = 0, high = 0;

  double width() const { return high - low; }
  double middle() const { return (low + high) / 2; }
};

/// A normal's first and ninth deciles are this many deviations apart.
inline constexpr double deviations_between_deciles = 2.563;

/// The axes that the weights suggest, before the model has been seen.
Axes natural_axes(const Problem& problem);

/// Those of a weight of finite mass.
Deciles deciles_of(const Density& density);

/// The axis of this kind for mass with these deciles in x.
Axis axis_through(Axis::Kind kind, const Density& density, Deciles deciles);

/// Where the variable's value `x` lies on its axis.
double place_on(const Axis& axis, const Density& density, double x);

}  // namespace mobiq
