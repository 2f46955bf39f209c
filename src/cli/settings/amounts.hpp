// Limits that counting alone can check, before any formula is compiled or weight is tabulated.
#pragma once

#include <cstddef>
#include <string>

#include "mobiq/core/settings.hpp"

namespace mobiq::cli {

/// Throws InputError if no job could use the option `name` so many times.
void check_repeats(const std::string& name, std::size_t times);

/// Throws InputError if the user's settings have more values than the limits or --dim allow.
void check_amounts(const Settings& settings);

}  // namespace mobiq::cli
