// Every option of every command, for the parser, the job files and the help alike.
#pragma once

#include <string_view>
#include <vector>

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

struct Option {
  std::string_view name;
  /// Stands for the value in the help; empty for a flag.
  std::string_view value;
  /// The commands that offer it.
  unsigned commands;
  std::string_view help;
};

struct OptionGroup {
  std::string_view title;
  std::vector<Option> options;
};

const std::vector<OptionGroup>& option_groups();

/// The options that `command` accepts. `resume` takes those of `run`, to check them against its
/// file.
std::vector<Option> options_of(Command command);

}  // namespace mobiq::cli
