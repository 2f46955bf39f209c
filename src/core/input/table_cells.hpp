// The lines of a table cut into cells, and what a cell holds.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mobiq {

struct TableLine {
  std::size_t number;
  /// The last is not empty.
  std::vector<std::string> cells;
  /// A blank for any run of blanks and tabs.
  char separator;
  /// Whether the first cell is in quotes and the last is not, as R writes a row and its name.
  bool has_quoted_name;
};

/// The lines with more than a comment; nothing as soon as there are more than `most` of them, or
/// more than `most` cells in one.
std::optional<std::vector<TableLine>> table_lines(std::string_view text, std::size_t most);

/// Reads Fortran's exponent D too.
std::optional<double> number_in_cell(std::string cell, bool commas_are_decimal);
/// A comma inside a number can only be a decimal one, unless it could group thousands.
bool has_certain_decimal_comma(const std::string& cell);

/// Whether a cell is what people and programs write where a number is lacking, such as NaN.
bool marks_missing_number(const std::string& cell);
/// Whether a cell has a letter, and is neither a number nor the mark of a missing one.
bool may_be_name(const std::string& cell);
/// The same, and not even a number gone wrong, as 2nd or 1O might be.
bool is_surely_name(const std::string& cell);

}  // namespace mobiq
