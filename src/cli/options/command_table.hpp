#pragma once

#include <span>

#include "cli/commands/commands.hpp"

namespace mobiq::cli {

struct CommandEntry {
  Command command;
  std::string_view name, usage, summary, example;
  int (*carry_out)(const Invocation&);

  bool is_parallel() const { return command == run_command || command == resume_command; }
};

std::span<const CommandEntry> commands();

}  // namespace mobiq::cli
