#pragma once

#include "report/run.hpp"

namespace mobiq::report {

/// The mean and variance of each field: as curves, as maps, or as maps of three slices.
std::string field_plots(const Run& run, const Pen& pen);

}  // namespace mobiq::report
