// How a weight known by its values behaves beside an end of its range or a pole.
#pragma once

#include <vector>

#include "distributions/by_values/samples.hpp"

namespace mobiq {

/// On one side of `x`, the weight is about `value` (distance / `nearest`)^`exponent`.
struct PowerLaw {
  double x = 0;
  /// -1 below `x`, and 1 above.
  int side = 1;
  double exponent = 0;
  /// The least power of two at whose distance the weight could be computed; 0 if there is none.
  double nearest = 0;
  double value = 0;

  /// Even a logarithm at 0 measures as a stronger power than this.
  static constexpr double weakest_pole = -1e-4;

  bool is_pole() const { return exponent < weakest_pole; }
  double distance_to(double point) const { return (point - x) * side; }
};

/// Fits the law to values on `side` of `x`, at distances below `room`.
PowerLaw measure_power_law(const DensityValues& values, double x, int side, double room);

/// Each side of a point strictly between `low` and `high` towards which the weight grows without
/// bound. Only 0 and the peaks of the samples are examined.
std::vector<PowerLaw> find_inner_poles(const DensityValues& values, const WeightSamples& samples,
                                       double low, double high);

}  // namespace mobiq
