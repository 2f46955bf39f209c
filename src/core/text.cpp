#include "core/text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <set>

namespace mobiq {
namespace {

template <class Number>
std::optional<Number> parse_whole_text(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<std::uint64_t> checked_power(std::uint64_t base, std::uint64_t exponent) {
  if (exponent > 64) return std::nullopt;
  std::uint64_t power = 1;
  for (; exponent > 0; --exponent) {
    if (__builtin_mul_overflow(power, base, &power)) return std::nullopt;
  }
  return power;
}

}  // namespace

std::string exact_text(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.begin(), text.end(), value).ptr};
}

std::string rounded_text(double value, int digits) {
  if (std::isnan(value)) return "NaN";
  std::array<char, 64> text{};
  return {text.data(),
          std::to_chars(text.begin(), text.end(), value, std::chars_format::general, digits).ptr};
}

std::string TextPiece::join(std::initializer_list<TextPiece> pieces) {
  std::string text;
  for (const TextPiece& piece : pieces) {
    if (const auto* view = std::get_if<std::string_view>(&piece.value_)) text += *view;
    if (const auto* number = std::get_if<std::int64_t>(&piece.value_))
      text += std::to_string(*number);
    if (const auto* number = std::get_if<std::uint64_t>(&piece.value_))
      text += std::to_string(*number);
    if (const auto* number = std::get_if<double>(&piece.value_)) text += rounded_text(*number, 6);
  }
  return text;
}

std::string count_text(std::uint64_t count) {
  if (count >= 1024 && std::has_single_bit(count)) return concat("2^", std::countr_zero(count));
  return std::to_string(count);
}

std::string in_quotes(std::string_view text) {
  constexpr std::string_view hex = "0123456789abcdef";
  std::string out = "'";
  for (const unsigned char byte : text) {
    const bool starts_character = (byte & 0xC0) != 0x80;
    if (out.size() > 200 && starts_character) return out + "...'";
    if (byte < 0x20 || byte == 0x7F) {
      out += {'\\', 'x', hex[byte >> 4], hex[byte & 15]};
    } else {
      out += static_cast<char>(byte);
    }
  }
  return out + "'";
}

std::string shell_word(std::string_view text) {
  constexpr std::string_view harmless = "abcdefghijklmnopqrstuvwxyz0123456789+-_.,/^=:";
  if (!text.empty() && lower_case(text).find_first_not_of(harmless) == std::string::npos)
    return std::string(text);
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

std::optional<double> parse_number(std::string_view text) {
  const auto value = parse_whole_text<double>(text);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  if (const auto caret = text.find('^'); caret != std::string_view::npos) {
    const auto base = parse_whole_text<std::uint64_t>(text.substr(0, caret));
    const auto exponent = parse_whole_text<std::uint64_t>(text.substr(caret + 1));
    return base && exponent ? checked_power(*base, *exponent) : std::nullopt;
  }
  if (const auto digits = parse_whole_text<std::uint64_t>(text)) return digits;
  // In 100.000 the point may well mark thousands.
  if (trimmed(text).ends_with(".000")) return std::nullopt;
  const auto value = parse_number(text);
  if (!value || *value < 0 || *value >= 0x1p64 || *value != std::floor(*value)) return std::nullopt;
  return static_cast<std::uint64_t>(*value);
}

std::vector<double> numbers_in(std::string_view text) {
  // Bounds the work for a formula that is a long table.
  constexpr std::size_t most = 1000;
  std::set<double> numbers;
  const char* const end = text.data() + text.size();
  for (const char* at = text.data(); at < end && numbers.size() < most;) {
    double number = 0;
    at = std::max(at + 1, std::from_chars(at, end, number).ptr);
    if (number != 0 && std::isfinite(number)) numbers.insert(std::abs(number));
  }
  return {numbers.begin(), numbers.end()};
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n\v\f";
  const auto first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

bool is_identifier(std::string_view text) {
  constexpr std::string_view digits = "0123456789";
  const auto is_allowed = [&](char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || letter == '_' ||
           digits.find(letter) != std::string_view::npos;
  };
  return !text.empty() && digits.find(text[0]) == std::string_view::npos &&
         std::ranges::all_of(text, is_allowed);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::vector<std::string> split_list(std::string_view text, std::string_view separators,
                                    std::size_t most) {
  std::vector<std::string> pieces;
  std::size_t start = 0, next = 0;
  int depth = 0;
  for (std::size_t at = 0; at <= text.size() && pieces.size() < most; ++at) {
    if (at < text.size()) {
      if (text[at] == '(' || text[at] == '[') ++depth;
      if (text[at] == ')' || text[at] == ']') --depth;
      if (depth > 0 || separators.find(text[at]) == std::string_view::npos) continue;
      // A blank before an opening bracket does not separate, as in "normal (0, 1)".
      if (next <= at) next = text.find_first_not_of(" \t", at);
      if (next != std::string_view::npos && text[next] == '(') continue;
    }
    const auto piece = trimmed(text.substr(start, at - start));
    if (!piece.empty()) pieces.emplace_back(piece);
    start = at + 1;
  }
  return pieces;
}

std::string joined(const std::vector<std::string>& pieces, std::string_view separator) {
  std::string out;
  for (const auto& piece : pieces) {
    if (&piece != pieces.data()) out += separator;
    out += piece;
  }
  return out;
}

}  // namespace mobiq
