// Which options each command takes. Those of a run come from the library's tables.
#pragma once

#include "problem/option.hpp"

namespace mobiq::cli {

enum Command : unsigned {
  run_command = 1,
  resume_command = 2,
  show_command = 4,
  points_command = 8,
  construct_command = 16,
  export_command = 32,
  report_command = 64,
  approx_command = 128
};

/// The sections of the command's help.
std::vector<OptionGroup> option_groups(Command command);

/// The options that `command` accepts. `resume` takes those of `run`, to check them against its
/// file.
std::vector<Option> options_of(Command command);

}  // namespace mobiq::cli
