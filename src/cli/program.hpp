#pragma once

#include <string>
#include <vector>

namespace mobiq::cli {

/// Carries out the words after the program's name, and ends the process with their exit code.
[[noreturn]] void run_program(const std::vector<std::string>& words);

}  // namespace mobiq::cli
