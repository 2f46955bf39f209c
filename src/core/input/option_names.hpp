// Messages are written, stored and printed with options named as --flags. A C++ caller has none, so
// each public function that can pass on such a message rewords it here: --rel-tol becomes
// `rel_tol`.
#pragma once

#include <string>
#include <string_view>

namespace mobiq {

/// Says whether a name, given without its dashes, is an option's. A null test accepts every name.
using OptionTest = bool (*)(std::string_view name);

/// Replaces each flag by its member's name in backticks. The user's own text is left alone: what
/// is in quotes, what a model printed, and what it threw.
std::string with_member_names(std::string_view message, OptionTest is_option = nullptr);
/// The same with Python's keywords, which are the options' own names with underscores.
std::string with_keywords(std::string_view message, OptionTest is_option);

/// Throws the exception being handled again, as the same kind of `Error` with its message reworded.
/// `Failure::current` still gives the original message, which is what the program prints.
[[noreturn]] void rethrow_with_member_names(OptionTest is_option = nullptr);

}  // namespace mobiq
