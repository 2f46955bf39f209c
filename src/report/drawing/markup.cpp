#include "report/drawing/markup.hpp"

#include <boost/locale/utf.hpp>
#include <iterator>

#include "core/text.hpp"

namespace mobiq::report {
namespace {

namespace utf = boost::locale::utf;
using Utf8 = utf::utf_traits<char>;

constexpr utf::code_point replacement = 0xFFFD, ellipsis = 0x2026;

bool is_printable(utf::code_point letter) {
  const bool controls = letter < 0x20 || (letter >= 0x7F && letter < 0xA0);
  // These would reorder the page's own words after them.
  const bool turns =
      (letter >= 0x202A && letter <= 0x202E) || (letter >= 0x2066 && letter <= 0x2069);
  return !controls && !turns && letter != 0xFFFE && letter != 0xFFFF;
}

std::vector<utf::code_point> printable_letters(std::string_view text) {
  std::vector<utf::code_point> letters;
  for (auto at = text.begin(); at != text.end();) {
    const auto start = at;
    const utf::code_point letter = Utf8::decode(at, text.end());
    if (letter == utf::illegal || letter == utf::incomplete) {
      at = start + 1;
      letters.push_back(replacement);
    } else if (letter == '\n' || letter == '\t') {
      letters.push_back(' ');
    } else {
      letters.push_back(is_printable(letter) ? letter : replacement);
    }
  }
  return letters;
}

std::string table_row(std::string_view cell_name, const Row& cells) {
  std::string row;
  for (const std::string& cell : cells) row += element(cell_name, cell);
  return element("tr", row) + '\n';
}

}  // namespace

std::string escaped(std::string_view text, std::size_t most) {
  auto letters = printable_letters(text);
  if (letters.size() > most) {
    letters.erase(letters.begin() + most / 2, letters.end() - (most - most / 2));
    letters[most / 2] = ellipsis;
  }
  std::string markup;
  for (const utf::code_point letter : letters) {
    if (letter == '<' || letter == '>' || letter == '&' || letter == '\'' || letter == '"') {
      markup += concat("&#", letter, ";");
    } else {
      Utf8::encode(letter, std::back_inserter(markup));
    }
  }
  return markup;
}

std::string element(std::string_view name, std::string_view content, std::string_view style) {
  return concat("<", name, style.empty() ? "" : concat(" class='", style, "'"), ">", content, "</",
                name, ">");
}

std::string note(std::string_view content) { return element("p", content, "note") + '\n'; }

std::string figure(std::string_view svg, std::string_view caption) {
  return element("figure", concat(svg, element("figcaption", caption))) + '\n';
}

std::string table(std::string_view style, const Row& headings, const std::vector<Row>& rows) {
  std::string body;
  for (const Row& row : rows) body += table_row("td", row);
  const std::string head = headings.empty() ? "" : element("thead", table_row("th", headings));
  return element("div", element("table", head + element("tbody", body), style), "scrolls") + '\n';
}

}  // namespace mobiq::report
