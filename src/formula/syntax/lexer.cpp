#include "formula/syntax/lexer.hpp"

#include <algorithm>
#include <charconv>

#include "core/text.hpp"
#include "mobiq/core/error.hpp"

namespace mobiq::formula {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

[[noreturn]] void fail_on_character(std::string_view text, std::size_t at) {
  std::size_t end = at + 1;
  while (end < text.size() && (text[end] & 0xC0) == 0x80) ++end;
  const char* remedy = "use ASCII names, numbers, brackets and + - * / ^";
  if (text[at] == '=') remedy = "write == to compare, and leave out any 'f =' before the formula";
  if (text[at] == '&') remedy = "write && for 'and'";
  if (text[at] == '|') remedy = "write || for 'or', or abs(...) for an absolute value";
  if (text[at] == '%') remedy = "write mod(a, b)";
  if (text[at] == '?' || text[at] == ':') remedy = "write if(condition, a, b)";
  fail_at(text, at, concat(in_quotes(text.substr(at, end - at)), " has no meaning here; ", remedy));
}

Token token_at(std::string_view text, std::size_t at) {
  const std::string_view rest = text.substr(at);
  if (is_digit(rest[0]) || (rest[0] == '.' && rest.size() > 1 && is_digit(rest[1]))) {
    double value = 0;
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
    const std::string_view digits(rest.data(), end);
    if (error != std::errc{}) {
      fail_at(text, at,
              in_quotes(digits) + " is out of the range of a double; rescale the formula");
    }
    return {Token::Kind::number, digits, at, value};
  }
  if (is_letter(rest[0])) {
    std::size_t size = 1;
    while (size < rest.size() && (is_letter(rest[size]) || is_digit(rest[size]))) ++size;
    return {Token::Kind::name, rest.substr(0, size), at};
  }
  for (const std::string_view pair : {"**", "<=", ">=", "==", "!=", "&&", "||"}) {
    if (rest.starts_with(pair)) return {Token::Kind::symbol, pair, at};
  }
  if (std::string_view("+-*/^<>!()[],").find(rest[0]) == std::string_view::npos) {
    fail_on_character(text, at);
  }
  return {Token::Kind::symbol, rest.substr(0, 1), at};
}

}  // namespace

std::vector<Token> tokenize(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  std::vector<Token> tokens;
  for (auto at = text.find_first_not_of(blanks); at != std::string_view::npos;
       at = text.find_first_not_of(blanks, at + tokens.back().text.size())) {
    tokens.push_back(token_at(text, at));
  }
  tokens.push_back({Token::Kind::end, {}, text.size()});
  return tokens;
}

void fail_at(std::string_view text, std::size_t position, const std::string& problem) {
  // Deep in a long formula, nobody counts characters.
  const bool show_place = position > 40 && position < text.size();
  throw InputError(concat("formula ", in_quotes(text), ", position ", position + 1,
                          show_place ? " (at " + in_quotes(text.substr(position, 20)) + ")" : "",
                          ": ", problem));
}

}  // namespace mobiq::formula
