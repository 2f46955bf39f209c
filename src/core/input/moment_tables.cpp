#include "core/input/moment_tables.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "core/require.hpp"

namespace mobiq {
namespace {

using Names = std::vector<std::string>;
using Places = std::vector<std::size_t>;

void require_distinct(const Names& names, const std::string& source) {
  std::set<std::string_view> seen;
  for (const std::string& name : names) {
    require(seen.insert(name).second, source, " has the name ", in_quotes(name),
            " twice; give each variable its own");
  }
}

/// A name without case, and as R respells a column's name: "2nd mode" becomes X2nd.mode.
std::string loose_spelling(const std::string& name) {
  std::string key = lower_case(name);
  std::ranges::replace_if(
      key, [](unsigned char letter) { return letter < 0x80 && std::isalnum(letter) == 0; }, '.');
  return key[0] == '.' || (key[0] >= '0' && key[0] <= '9') ? "x" + key : key;
}

/// For each of `wanted`, its place in `given`, or the size of that if it has none. A loose
/// spelling counts only if it fits one name on each side.
Places places_of(const Names& wanted, const Names& given) {
  std::map<std::string, Places> alike;
  std::map<std::string, std::size_t> claims;
  for (std::size_t k = 0; k < given.size(); ++k) alike[loose_spelling(given[k])].push_back(k);
  for (const std::string& name : wanted) ++claims[loose_spelling(name)];
  Places places;
  for (const std::string& name : wanted) {
    const std::string key = loose_spelling(name);
    const Places& candidates = alike[key];
    const bool is_unique = candidates.size() == 1 && claims[key] == 1;
    const auto found = std::ranges::find_if(
        candidates, [&](std::size_t k) { return is_unique || given[k] == name; });
    places.push_back(found == candidates.end() ? given.size() : *found);
  }
  return places;
}

/// Describes, for a message, how `places` fails to pair off the names of `given` and `wanted`.
std::string mismatch(const Names& wanted, const Names& given, const Places& places) {
  Names faults;
  std::vector<bool> used(given.size() + 1);
  for (const std::size_t place : places) used[place] = true;
  if (const std::size_t k = std::ranges::find(used, false) - used.begin(); k < given.size())
    faults.push_back(in_quotes(given[k]) + " is unknown");
  if (const auto lacking = std::ranges::find(places, given.size()); lacking != places.end())
    faults.push_back(in_quotes(wanted[lacking - places.begin()]) + " is missing");
  return joined(faults, ", and ");
}

/// Variables are counted in the file's order, which names such as x2, x1 would belie.
void require_coordinates_in_order(const Names& names, const std::string& source) {
  Names coordinates;
  Names spelled;
  for (const std::string& name : names) {
    coordinates.push_back(concat("x", coordinates.size() + 1));
    spelled.push_back(loose_spelling(name));
    std::erase(spelled.back(), '.');
  }
  if (std::set(spelled.begin(), spelled.end()) != std::set(coordinates.begin(), coordinates.end()))
    return;
  for (std::size_t k = 0; k < names.size(); ++k) {
    require(spelled[k] == coordinates[k], source, " has ", in_quotes(names[k]),
            " in the place of x[", k + 1, "]; put the variables in order, or rename them");
  }
}

/// A line that is mostly names of the variables is a heading or a row gone wrong.
void require_no_names_in_titles(const NumberTable& table, const Names& names,
                                const std::string& source) {
  const std::set<std::string> known(names.begin(), names.end());
  for (const auto& [line, cells] : table.titles) {
    const auto count = static_cast<std::size_t>(
        std::ranges::count_if(cells, [&](const auto& cell) { return known.contains(cell); }));
    require(2 * count <= cells.size(), source, ", line ", line, ": ", in_quotes(joined(cells, " ")),
            " names variables, but is neither a row nor a heading with a name for each column; "
            "complete it, or start it with #");
  }
}

/// A hint for the error about a table that lacks a row: the line above its numbers may be that row.
std::string remark_on_words_above(const NumberTable& table) {
  if (table.heading_line == 0 && table.titles.empty()) return "";
  const bool headed = table.heading_line > 0;
  return concat(". Line ", headed ? table.heading_line : table.titles.back().line, " has ",
                in_quotes(joined(headed ? table.column_names : table.titles.back().cells, ", ")),
                " in place of numbers, and was taken for a heading");
}

/// A hint for the error about a mean that lacks a number: the word before its first may be that
/// one.
std::string remark_on_short_mean(const NumberTable& table) {
  if (table.rows.size() > 1 || table.row_names.empty() ||
      (table.columns == 1 && table.heading_line > 0))
    return remark_on_words_above(table);
  return concat(". Line ", table.rows[0].line, " starts with ", in_quotes(table.row_names[0]),
                ", which was taken for a name");
}

double entry_at(const NumberTable& table, std::size_t row, std::size_t column) {
  const std::vector<double>& values = table.rows[row].values;
  return column < values.size() ? values[column] : std::nan("");
}

void require_entry(const NumberTable& table, std::size_t row, std::size_t column,
                   const std::string& source, std::string_view remedy) {
  require(!std::isnan(entry_at(table, row, column)), source, ", line ", table.rows[row].line,
          ": cell ", table.margin + column + 1, " is empty; ", remedy);
}

/// pandas heads unnamed columns with 0, 1, 2 and so on.
void drop_column_count(NumberTable& table) {
  std::vector<double> count(table.columns);
  std::iota(count.begin(), count.end(), 0.0);
  if (table.rows.size() == table.columns + 1 && table.rows[0].values == count &&
      table.row_names.empty())
    table.rows.erase(table.rows.begin());
}

/// Blanks keep no place for the empty cells of an upper triangle. With two rows, it could as well
/// be a square that is cut short.
void indent_upper_triangle(NumberTable& table) {
  const std::size_t dim = table.columns;
  if (!table.blank_separated || dim < 3) return;
  for (std::size_t i = 0; i < dim; ++i) {
    if (table.rows[i].values.size() != dim - i) return;
  }
  for (std::size_t i = 0; i < dim; ++i)
    table.rows[i].values.insert(table.rows[i].values.begin(), i, std::nan(""));
}

/// For each row, the column of the same variable.
Places columns_of_rows(const NumberTable& table, const std::string& source) {
  Places columns(table.columns);
  std::iota(columns.begin(), columns.end(), 0);
  if (table.row_names.empty() || table.column_names.empty()) return columns;
  columns = places_of(table.row_names, table.column_names);
  const std::string fault = mismatch(table.row_names, table.column_names, columns);
  require(fault.empty(), source, ", line ", table.heading_line,
          ": the columns' names are not those of the rows: ", fault,
          "; use the same names for both, or start a title with #");
  return columns;
}

std::vector<double> whole_matrix(const NumberTable& table, const Places& columns,
                                 const std::string& source) {
  const std::size_t dim = columns.size();
  bool has_lower = false, has_upper = false;
  for (std::size_t i = 0; i < dim; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      has_lower = has_lower || !std::isnan(entry_at(table, i, columns[j]));
      has_upper = has_upper || !std::isnan(entry_at(table, j, columns[i]));
    }
  }
  std::vector<double> matrix;
  for (std::size_t i = 0; i < dim; ++i) {
    for (std::size_t j = 0; j < dim; ++j) {
      const bool mirrored = has_lower != has_upper && (has_lower ? j > i : j < i);
      const std::size_t row = mirrored ? j : i, column = columns[mirrored ? i : j];
      require_entry(table, row, column, source,
                    "fill in the whole matrix, or one whole triangle with the diagonal");
      matrix.push_back(entry_at(table, row, column));
    }
  }
  return matrix;
}

/// Over a single number may stand the variable's name, or a word such as "mean".
Names names_of_mean(const NumberTable& table, const Names& known) {
  if (table.columns > 1) return table.column_names;
  const bool heading_is_name = table.rows.size() == 1 && table.column_names == known;
  return heading_is_name && !known.empty() ? known : table.row_names;
}

}  // namespace

NamedNumbers covariance_from(NumberTable table, const std::string& source) {
  drop_column_count(table);
  require_distinct(table.row_names, source);
  require_distinct(table.column_names, source);
  require(table.rows.size() == table.columns, source, " has ", table.rows.size(), " rows of ",
          table.columns, " numbers; it must be square",
          table.rows.size() < table.columns ? remark_on_words_above(table) : "");
  indent_upper_triangle(table);
  // Over a single number, a word need not be a name.
  if (table.columns == 1) table.column_names.clear();
  const Names& names = table.row_names.empty() ? table.column_names : table.row_names;
  require_no_names_in_titles(table, names, source);
  require_coordinates_in_order(names, source);
  return {names, whole_matrix(table, columns_of_rows(table, source), source)};
}

NamedNumbers mean_from(const NumberTable& table, const std::string& source, std::size_t dim,
                       const Names& names) {
  require(table.rows.size() == 1 || table.columns == 1, source, " has ", table.rows.size(),
          " rows of ", table.columns, " numbers; it must be one row or one column");
  NamedNumbers mean{names_of_mean(table, names), {}};
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    for (std::size_t j = 0; j < table.columns; ++j) {
      require_entry(table, i, j, source, "give a number for each variable");
      mean.values.push_back(entry_at(table, i, j));
    }
  }
  require_distinct(mean.names, source);
  require_no_names_in_titles(table, names, source);
  const std::string remark = mean.values.size() < dim ? remark_on_short_mean(table) : "";
  if (names.empty() || mean.names.empty()) {
    // On the command line one number serves all variables, but a file of one was more likely cut
    // short.
    require(dim == 0 || mean.values.size() == dim, source, " has ", mean.values.size(),
            " numbers; give one for each row of the covariance", remark);
    require_coordinates_in_order(mean.names, source);
    return mean;
  }
  const Places places = places_of(names, mean.names);
  const std::string fault = mismatch(names, mean.names, places);
  require(fault.empty(), source, " does not have the names of the covariance: ", fault,
          "; use the same names in both, or start a title with #", remark);
  NamedNumbers ordered{names, {}};
  for (const std::size_t place : places) ordered.values.push_back(mean.values[place]);
  return ordered;
}

std::vector<double> correlation_of(const NamedNumbers& matrix, const Names& names,
                                   const std::string& source) {
  if (names.empty() || matrix.names.empty()) return matrix.values;
  const Places places = places_of(matrix.names, names);
  const std::size_t dim = names.size(), size = places.size();
  for (std::size_t k = 0; k < size; ++k) {
    require(places[k] < dim, source, " has the name ", in_quotes(matrix.names[k]),
            ", which is not among the variables ", in_quotes(joined(names, ", ")),
            "; use the names of --variable");
  }
  std::vector<double> whole(dim * dim);
  for (std::size_t j = 0; j < dim; ++j) whole[j * dim + j] = 1;
  for (std::size_t at = 0; at < matrix.values.size(); ++at)
    whole[places[at / size] * dim + places[at % size]] = matrix.values[at];
  return whole;
}

}  // namespace mobiq
