// The options for the user's own model: --plugin, --exec and --umbridge.
#pragma once

#include <atomic>

#include "cli/options/option_table.hpp"
#include "mobiq/estimation/job.hpp"
#include "mobiq/models/model.hpp"

namespace mobiq::cli {

OptionGroup external_options();

/// Turns the user's lists for --outputs into one value for each name, as a run stores them.
void split_output_names(Settings& given);

/// Removes from a file's settings what a resumed run must not take for given options.
void forget_for_resume(Settings& stored);

/// On rank 0, once the settings are gathered: adds what only the model itself can say. Throws
/// InputError, or ModelError if the model fails or `interrupt` is set meanwhile.
void complete_external_settings(Settings& settings, const std::atomic<bool>& interrupt);

/// On each rank, from completed settings. `task` is its number, from 0, of `tasks`.
Model external_model_from(const Settings& settings, const Job& job, int task, int tasks);

}  // namespace mobiq::cli
