#pragma once

#include "report/plots/rate.hpp"
#include "report/plots/track.hpp"

namespace mobiq::report {

/// A figure of the errors against `work`, with their rates; empty if none is above 0.
std::string error_plot(const Overlay& overlay, Work work);

}  // namespace mobiq::report
