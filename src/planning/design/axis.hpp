#pragma once

#include <array>
#include <vector>

#include "problem/problem.hpp"

namespace mobiq {

/// The coordinate on which the Möbius map would place a variable's nodes, and where the mass lies
/// on it. Having an axis only makes a variable eligible: a design says which variables get the map.
struct Axis {
  enum class Kind {
    /// The variable keeps the inverse CDF, as a uniform one does unless it gets a logarithmic axis.
    none,
    /// The variable itself.
    linear,
    /// The coordinate y of `MapKind::log_mobius`.
    logarithmic
  };
  Kind kind = Kind::none;
  /// The median of the mass along the axis, and the deviation of a normal that is as wide.
  double location = 0, scale = 1;

  // The rest is for a logarithmic axis.
  /// The least and greatest x at which the model could be trusted.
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

/// The deciles of a weight of finite mass.
Deciles deciles_of(const Density& density);

/// The axis of this kind for mass with these deciles in x.
Axis axis_through(Axis::Kind kind, const Density& density, Deciles deciles);

/// Where the variable's value `x` lies on its axis.
double place_on(const Axis& axis, const Density& density, double x);

}  // namespace mobiq
