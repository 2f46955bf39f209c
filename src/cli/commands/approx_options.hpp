#pragma once

#include "cli/options/option_table.hpp"

namespace mobiq::cli {

/// Several share a name with an option of `run`, but take one value and have other defaults.
OptionGroup approx_options();

}  // namespace mobiq::cli
