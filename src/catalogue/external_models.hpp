// The user's own model, as --plugin, --exec or --umbridge names it.
#pragma once

#include "catalogue/family.hpp"

namespace mobiq::catalogue {

/// Completing its settings starts the model once, to learn its variables and outputs.
const ModelFamily& external_family();

/// The settings must have been completed, so the model is not inspected again.
Model external_model_from(const SettingsReader& read, const Job& job, const Host& host);

/// Gives a model that is not external the names of --outputs and the time of --model-cost, if those
/// are set. Throws InputError if they do not fit it.
void apply_outputs_and_cost(const SettingsReader& read, Model& model);

}  // namespace mobiq::catalogue
