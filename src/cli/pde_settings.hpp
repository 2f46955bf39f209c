// The options of the built-in PDE models.
#pragma once

#include "cli/options/option_table.hpp"
#include "mobiq/estimation/job.hpp"
#include "mobiq/models/model.hpp"

namespace mobiq::cli {

OptionGroup pde_options();

/// On rank 0, once the settings are gathered: adds what identifies the files that they name.
void complete_pde_settings(Settings& settings);

/// The model that --model names. Throws InputError.
Model pde_model_from(const Settings& settings, const Job& job);

}  // namespace mobiq::cli
