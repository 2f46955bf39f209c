// Numbers to and from text, independent of the locale.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace mobiq {

/// The shortest text that reads back as the same double.
std::string exact_text(double value);
/// `value` to so many significant digits.
std::string rounded_text(double value, int digits = 3);
/// "2^16" for a large power of two, otherwise the digits.
std::string count_text(std::uint64_t count);
/// The user's text in quotes for a message: cut if long, with control characters escaped.
std::string in_quotes(std::string_view text);
/// `text` as one word of a POSIX shell, quoted only if it must be.
std::string shell_word(std::string_view text);

/// A finite number; nothing if `text` is anything else.
std::optional<double> parse_number(std::string_view text);
/// A whole number written as `65536`, `2^16` or `1e5`; nothing if `text` is anything else.
std::optional<std::uint64_t> parse_count(std::string_view text);
/// The absolute values of the nonzero numbers written in a formula, in rising order. Only the first
/// thousand different ones count.
std::vector<double> numbers_in(std::string_view text);

std::string_view trimmed(std::string_view text);
/// Removes the first line from `text`, and returns it without its end.
std::string_view take_line(std::string_view& text);
/// Whether it has only ASCII letters, digits and underscores, and starts with no digit.
bool is_identifier(std::string_view text);
/// Changes only the ASCII letters.
std::string lower_case(std::string_view text);
inline constexpr std::string_view list_separators = ",; \t";
/// The trimmed, non-empty pieces between any of `separators` outside brackets, up to `most`.
std::vector<std::string> split_list(std::string_view text,
                                    std::string_view separators = list_separators,
                                    std::size_t most = SIZE_MAX);
std::string joined(const std::vector<std::string>& pieces, std::string_view separator);

/// Text, or a number as text: a whole one in full, any other to six digits. It is only a view, so
/// that a message costs nothing to compile or to run until it is put together.
class TextPiece {
 public:
  TextPiece(std::string_view text) : value_(text) {}
  TextPiece(const std::string& text) : value_(std::string_view(text)) {}
  TextPiece(const char* text) : value_(std::string_view(text)) {}
  TextPiece(const char& letter) : value_(std::string_view(&letter, 1)) {}
  TextPiece(std::signed_integral auto number) : value_(std::int64_t{number}) {}
  TextPiece(std::unsigned_integral auto number) : value_(std::uint64_t{number}) {}
  TextPiece(std::floating_point auto number) : value_(static_cast<double>(number)) {}

  static std::string join(std::initializer_list<TextPiece> pieces);

 private:
  std::variant<std::string_view, std::int64_t, std::uint64_t, double> value_;
};

/// The arguments, one after another.
template <class... Pieces>
std::string concat(const Pieces&... pieces) {
  return TextPiece::join({pieces...});
}

}  // namespace mobiq
