#pragma once

#include "mobiq/core/settings.hpp"

namespace mobiq::cli {

/// Merges two layers of settings. An option of `over` replaces the same one of `under`, and also
/// one that it is an alternative to, as --model is to --expr.
Settings overlaid(Settings under, const Settings& over);

}  // namespace mobiq::cli
