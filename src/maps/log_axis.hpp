// The coordinate y of `MapKind::log_mobius`, in which a range with ends becomes the whole line.
#pragma once

#include <array>
#include <cmath>

#include "distributions/density.hpp"

namespace mobiq {

/// A map's limit is at most this far from its end of the range, as a share of the range.
inline constexpr double widest_end_gap = 0x1p-10;

/// The least and greatest x inside the range at which a weight can be evaluated.
std::array<double, 2> innermost_nodes(const Density& density);

/// y at x, and the reverse. Both keep x within `innermost_nodes`.
double to_log_axis(const Density& density, double x);
double from_log_axis(const Density& density, double y);

/// log(dx/dy) at y.
double log_axis_log_slope(const Density& density, double y);

}  // namespace mobiq
