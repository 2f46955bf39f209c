#pragma once

#include "cli/options/arguments.hpp"

namespace mobiq::cli {

/// The job file's settings, if there is one, overlaid with the command line's, and with the
/// contents of rule, covariance, mean and plan files in place of their names.
Settings gather_settings(const Arguments& arguments);

/// The same for `run`, and for `resume`, whose arguments name the run's file.
Settings settings_of_run(const Arguments& arguments);
Settings settings_of_resumed_run(const Arguments& arguments);

}  // namespace mobiq::cli
