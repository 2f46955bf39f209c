// The points at which a weight known only by its values is looked at.
#pragma once

#include <string_view>
#include <vector>

#include "distributions/density.hpp"

namespace mobiq {

inline constexpr std::size_t samples_per_octave = 512;

/// A weight's values at ascending points.
struct WeightSamples {
  std::vector<double> x, rho;
  /// Those of `x` that surround a landmark. They are too close for `is_peak` to see a smooth top.
  std::vector<double> close_points{};

  /// Whether sample `i`, which has two neighbours, is a local maximum.
  bool is_peak(std::size_t i) const {
    // A smaller rise may be the rounding of a flat stretch.
    constexpr double least_step_up = 1e-9;
    return rho[i] > rho[i - 1] * (1 + least_step_up) && rho[i] >= rho[i + 1];
  }
};

WeightSamples sample_weight(const DensityValues& values, std::vector<double> x);

double weight_at(const DensityValues& values, double x);

/// Each octave of |x| from 2^-60 to 2^130, which misses a peak narrower than about |x| / 20,000.
WeightSamples sample_octaves(const DensityValues& values);

/// `octaves`, and samples of whatever rises between them close to a landmark: 0, π, a power of ten,
/// or a number that is written in `text`.
WeightSamples with_narrow_peaks(const DensityValues& values, const WeightSamples& octaves,
                                std::string_view text);

}  // namespace mobiq
