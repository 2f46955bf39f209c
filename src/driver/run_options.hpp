// All options of a run: the model's, the job's, and those that `Options` adds for files and
// threads.
#pragma once

#include "mobiq/driver/options.hpp"
#include "problem/option.hpp"

namespace mobiq {

/// The options that `Options` adds to a job. None of them changes a bit of the result.
const OptionGroup& machine_options();

/// Returns null if a run has no such option.
const Option* find_run_option(std::string_view name);

/// Reads the job and the machine's options, and ignores other settings. Throws InputError.
Options options_from_settings(const Settings& settings);

/// Throws InputError if one of the machine's options is out of range.
void check_machine_options(const Options& options);

}  // namespace mobiq
