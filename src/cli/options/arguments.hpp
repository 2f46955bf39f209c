#pragma once

#include "cli/options/option_table.hpp"
#include "mobiq/core/settings.hpp"

namespace mobiq::cli {

struct Arguments {
  Settings settings;
  /// The words that are not options.
  std::vector<std::string> files;
};

/// `words` are those after the command's name. Throws InputError.
Arguments parse_arguments(Command command, const std::vector<std::string>& words);

/// "; did you mean --points?" if one of the command's options is close to `name`.
std::string suggestion_for(std::string_view name, Command command);

/// The help's table of the options of `command`.
std::string describe_options(Command command);

}  // namespace mobiq::cli
