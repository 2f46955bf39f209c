#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace mobiq {

/// The numbers of a user's table, with the names and titles that stood around them.
struct NumberTable {
  /// One line of numbers, with its line number in the file.
  struct Row {
    std::size_t line;
    /// The cells up to the last number. An empty cell before that is NaN.
    std::vector<double> values;
  };
  /// A line of words above the table that does not name its columns.
  struct Title {
    std::size_t line;
    std::vector<std::string> cells;
  };

  std::vector<Row> rows;
  /// The length of the longest row.
  std::size_t columns = 0;
  /// How many cells stand before the numbers on each line.
  std::size_t margin = 0;
  /// Whether blanks separate the numbers, so that no cell can be left empty.
  bool blank_separated = false;
  /// One for each row or column, or none. A count from 0 or 1 is not kept.
  std::vector<std::string> row_names, column_names;
  std::size_t heading_line = 0;
  std::vector<Title> titles;
};

/// A table as NumPy, R, MATLAB and spreadsheets write it: numbers apart by blanks, tabs, commas or
/// semicolons, perhaps with comments, titles, a heading, and names before the rows. Throws
/// InputError, naming `source` and the line, for anything else or for more than `max_variables`
/// rows or columns. With `skips_remarks`, a later column that has words and no number is left out.
NumberTable parse_number_table(std::string_view text, const std::string& source,
                               std::size_t max_variables, bool skips_remarks = false);

}  // namespace mobiq
