// Text to tokens, and the messages that point into the text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace mobiq::formula {

/// A number, name or symbol of a formula, with its offset in the text.
struct Token {
  enum class Kind { number, name, symbol, end };
  Kind kind;
  std::string_view text;
  std::size_t position;
  double value = 0;
};

/// The last token is of kind `end`.
std::vector<Token> tokenize(std::string_view text);

/// Throws InputError for the character of `text` at `position`, from 0.
[[noreturn]] void fail_at(std::string_view text, std::size_t position, const std::string& problem);

}  // namespace mobiq::formula
