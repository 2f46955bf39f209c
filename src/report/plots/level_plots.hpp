#pragma once

#include "report/run.hpp"

namespace mobiq::report {

/// A table and plots of each level's cost, points and corrections; empty without levels.
std::string level_plots(const Run& run, const Pen& pen);

}  // namespace mobiq::report
