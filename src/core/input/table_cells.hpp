// The lines of a table cut into cells, and what a cell holds.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mobiq {

/// One line of a table, with its line number in the file.
struct TableLine {
  std::size_t number;
  /// The last cell is never empty.
  std::vector<std::string> cells;
  /// What separates the cells. A blank stands for any run of blanks and tabs.
  char separator;
  /// Whether the first cell is in quotes and the last is not, as R writes a row and its name.
  bool has_quoted_name;
};

/// The lines with more than a comment; nothing as soon as there are more than `most` of them, or
/// more than `most` cells in one.
std::optional<std::vector<TableLine>> table_lines(std::string_view text, std::size_t most);

/// The number that a cell holds, if any. Fortran's exponent D is read too.
std::optional<double> number_in_cell(std::string cell, bool commas_are_decimal);
/// Whether a cell is a number with a decimal comma that could not be grouping thousands.
bool has_certain_decimal_comma(const std::string& cell);

/// Whether a cell is what people and programs write where a number is lacking, such as NaN.
bool marks_missing_number(const std::string& cell);
/// Whether a cell has a letter, and is neither a number nor the mark of a missing one.
bool may_be_name(const std::string& cell);
/// Whether a cell may be a name and cannot be a mistyped number, as 2nd or 1O might be.
bool is_surely_name(const std::string& cell);

}  // namespace mobiq
