// Jumps and poles in values at equal spacing.
#pragma once

#include <span>
#include <vector>

namespace mobiq {

/// For each gap between neighbours in `values`, which lie at equal spacing, the part of the change
/// across it that no polynomial from either side explains. That is the height of a jump, and next
/// to nothing where the values are smooth.
std::vector<double> unexplained_steps(std::span<const double> values);

/// Whether one step, or the two of a narrow band, stand out from all others. Those around a pole or
/// a cusp fall off gradually.
bool has_lone_step(std::vector<double> steps);

/// Of the two values beside a gap, the index of that at which the values bend more.
std::size_t sharper_end(std::span<const double> values, std::size_t gap);

inline constexpr std::size_t flank_distance = 4;

/// The change in one spacing, `flank_distance` spacings to either side of the value at `peak`. Near
/// a pole of order ξ this is proportional to spacing^-ξ.
double flank_slope(std::span<const double> values, std::size_t peak);

/// What one look shows on the flanks of a peak.
struct Flanks {
  double slope = 0, height = 0;
};

/// The order ξ of the pole that these looks show, each `zoom` times closer than the one before. It
/// is 0 if they show none: the flanks of a mere peak stop getting steeper and higher.
double pole_order(std::span<const Flanks> looks, double zoom);

}  // namespace mobiq
