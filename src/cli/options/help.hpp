// What the program says of itself.
#pragma once

#include "cli/options/command_table.hpp"

namespace mobiq::cli {

std::string overview();
std::string help_of(const CommandEntry& entry);
std::string version_text();
/// The page is in roff, and comes from the same tables as the help.
std::string man_page();

}  // namespace mobiq::cli
