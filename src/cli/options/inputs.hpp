// Reads the files that options name. Only rank 0 does, so the others need not see them.
#pragma once

#include "cli/options/arguments.hpp"

namespace mobiq::cli {

/// The job file's settings, if there is one, overlaid with the command line's, and with the
/// contents of rule, covariance, mean and plan files in place of their names.
Settings gather_settings(const Arguments& arguments);

/// `over` wins, also against an option that it is an alternative to, as --model is to --expr.
Settings overlaid(Settings under, const Settings& over);

}  // namespace mobiq::cli
