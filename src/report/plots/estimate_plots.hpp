// An interval can shrink by ten orders of magnitude, which no one linear axis shows. Each of these
// is a figure, or empty if there is nothing to draw.
#pragma once

#include "report/plots/track.hpp"

namespace mobiq::report {

/// Every step, as its distance from the best estimate, on a two-sided logarithmic axis.
std::string approach_plot(const Overlay& overlay);
/// The last few steps on a linear axis.
std::string last_steps_plot(const Overlay& overlay);

}  // namespace mobiq::report
