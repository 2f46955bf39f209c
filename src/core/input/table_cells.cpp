#include "core/input/table_cells.hpp"

#include <algorithm>
#include <array>

#include "core/text.hpp"

namespace mobiq {
namespace {

using Cells = std::vector<std::string>;

constexpr auto spreadsheet_errors = std::to_array<std::string_view>(
    {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#SPILL!", "#CALC!"});

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c & 0x80); }

/// A line without its comment, brackets and trailing separators.
std::string content_of(std::string_view line) {
  const std::size_t mark = std::min(line.find('#'), line.size());
  const bool is_comment = std::ranges::none_of(
      spreadsheet_errors, [&](auto error) { return line.substr(mark).starts_with(error); });
  std::string text(is_comment ? line.substr(0, mark) : line);
  std::erase_if(text, [](char c) { return c == '[' || c == ']' || c == '{' || c == '}'; });
  text.erase(text.find_last_not_of(",;| \t") + 1);
  return text;
}

/// Splits outside quotes, and gives up past `most` cells. Blanks do not make empty cells.
Cells cells_of(std::string_view line, char separator, std::size_t most) {
  const bool blanks = separator == ' ';
  Cells cells(1);
  bool quoted = false;
  for (const char letter : line) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (quoted || (letter != separator && !(blanks && letter == '\t'))) {
      cells.back() += letter;
    } else if (!blanks || !cells.back().empty()) {
      cells.emplace_back();
      if (cells.size() > most) return cells;
    }
  }
  for (auto& cell : cells) cell = std::string(trimmed(cell));
  if (blanks) std::erase(cells, "");
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

TableLine split_line(std::size_t number, std::string_view content, std::size_t most) {
  const std::string_view bare = trimmed(content);
  TableLine line{number, {}, ' ', bare.starts_with('"') && !bare.ends_with('"')};
  for (const char separator : {';', '|', '\t', ',', ' '}) {
    if (separator != ' ' && content.find(separator) == std::string_view::npos) continue;
    line.cells = cells_of(content, separator, most);
    line.separator = separator;
    const bool only_indented = separator == '\t' && bare.find('\t') == std::string_view::npos &&
                               bare.find_first_of(", ") != std::string_view::npos;
    if (line.cells.size() > 1 && !only_indented) break;
  }
  return line;
}

/// The tip of a triangle has one number, so only the other rows show that its comma is decimal.
void rejoin_lone_numbers(std::vector<TableLine>& lines, const std::vector<std::string_view>& raw,
                         std::size_t most) {
  const auto witness = std::ranges::find_if(lines, [](const TableLine& line) {
    return line.separator != ',' && line.separator != ' ' &&
           number_in_cell(line.cells.back(), true);
  });
  if (witness == lines.end()) return;
  const char separator = witness->separator;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].separator != ',') continue;
    Cells cells = cells_of(content_of(raw[i]), separator, most);
    if (cells.empty() || !number_in_cell(cells.back(), true)) continue;
    lines[i].cells = std::move(cells);
    lines[i].separator = separator;
  }
}

}  // namespace

std::optional<std::vector<TableLine>> table_lines(std::string_view text, std::size_t most) {
  std::vector<TableLine> lines;
  std::vector<std::string_view> raw;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view whole = take_line(text);
    if (whole.empty()) continue;
    const std::string content = content_of(whole);
    const std::string_view bare = trimmed(content);
    if (bare.empty() || bare.starts_with('%') || lower_case(bare.substr(0, 4)) == "sep=") continue;
    TableLine line = split_line(number, content, most);
    if (line.cells.empty()) continue;
    if (line.cells.size() > most || lines.size() == most) return std::nullopt;
    lines.push_back(std::move(line));
    raw.push_back(whole);
  }
  rejoin_lone_numbers(lines, raw, most);
  return lines;
}

std::optional<double> number_in_cell(std::string cell, bool commas_are_decimal) {
  if (commas_are_decimal && cell.find('.') == std::string::npos)
    std::replace(cell.begin(), cell.end(), ',', '.');
  std::replace(cell.begin(), cell.end(), 'D', 'E');
  return parse_number(cell);
}

bool has_certain_decimal_comma(const std::string& cell) {
  const auto comma = cell.find(',');
  if (comma == std::string::npos || !number_in_cell(cell, true)) return false;
  return cell.size() - comma != 4 || cell.starts_with("0,") || cell.starts_with("-0,");
}

bool marks_missing_number(const std::string& cell) {
  constexpr auto marks = std::to_array<std::string_view>(
      {"nan", "nanind", "na", "null", "nil", "none", "inf", "infinity", "missing", "undefined",
       "unknown", "tbd", "\u221E", "\u2014"});
  // This is sodium, a name, and not R's NA.
  if (cell == "Na") return false;
  std::string word = lower_case(cell);
  std::erase_if(
      word, [](char c) { return std::string_view("+-./()<>").find(c) != std::string_view::npos; });
  return cell.starts_with('#') || std::ranges::count(marks, word) > 0;
}

bool may_be_name(const std::string& cell) {
  constexpr std::string_view full_width = "\xEF\xBC";
  return std::ranges::any_of(cell, is_letter) && !cell.starts_with(full_width) &&
         !number_in_cell(cell, true) && !marks_missing_number(cell);
}

bool is_surely_name(const std::string& cell) {
  return may_be_name(cell) &&
         (is_letter(cell[0]) || cell.find_first_of("0123456789") == std::string::npos);
}

}  // namespace mobiq
