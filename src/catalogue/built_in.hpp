// The models that --model names. Each is defined by a file in built_in/.
#pragma once

#include "catalogue/family.hpp"

// A line MODEL(name) stands for `--model name`, and for the function `name()` that describes it.
// clang-format off
#define MOBIQ_BUILT_IN_MODELS(MODEL) \
  MODEL(keister)                     \
  MODEL(diffusion1d)                 \
  MODEL(diffusion2d)                 \
  MODEL(diffusion3d)                 \
  MODEL(diffusion)                   \
  MODEL(cookies)
// clang-format on

namespace mobiq::catalogue {

struct BuiltInModel {
  /// `dim` is the number of variables that the job states, or 0. Throws InputError.
  Model (*make)(const SettingsReader& read, std::size_t dim);
  /// This is null for a model without options of its own.
  const ModelFamily* family = nullptr;
};

#define MOBIQ_DECLARE_MODEL(name) BuiltInModel name();
MOBIQ_BUILT_IN_MODELS(MOBIQ_DECLARE_MODEL)
#undef MOBIQ_DECLARE_MODEL

}  // namespace mobiq::catalogue
