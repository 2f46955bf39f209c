#pragma once

#include <string_view>

#include "mobiq/core/settings.hpp"

namespace mobiq::cli {

/// The settings in the text of a job file. Throws InputError, naming `path` and the line.
Settings parse_job(std::string_view text, const std::string& path);

}  // namespace mobiq::cli
