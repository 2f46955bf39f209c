// Tells titles, the heading and the rows' names from the numbers. Where a line or a cell could be
// either, it counts as numbers, so that a fault is reported and never dropped.
#include "core/input/number_table.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

#include "core/input/table_cells.hpp"
#include "core/require.hpp"

namespace mobiq {
namespace {

using Lines = std::span<const TableLine>;
using Names = std::vector<std::string>;

/// Lines for titles, and cells for margins, beyond those of the largest table.
constexpr std::size_t room_around_table = 100;

/// The cells of a line, from the first that is not empty.
std::span<const std::string> written_cells(const TableLine& line) {
  return {std::ranges::find_if_not(line.cells, &std::string::empty), line.cells.end()};
}

/// Whether a line may be a title or a heading.
bool is_words(const TableLine& line) {
  const auto cells = written_cells(line);
  const auto has_digit = [](const std::string& cell) {
    return cell.find_first_of("0123456789") != std::string::npos;
  };
  if (!is_surely_name(cells[0])) return std::ranges::all_of(cells, may_be_name);
  if (cells.size() == 2 && marks_missing_number(cells[1])) return false;
  return std::ranges::none_of(cells.subspan(1), has_digit) || may_be_name(cells[1]);
}

/// Whether the cells count up from 0 or from 1.
bool counts_up(std::span<const std::string> cells) {
  const std::size_t start = !cells.empty() && cells[0] == "1" ? 1 : 0;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (cells[k] != std::to_string(start + k)) return false;
  }
  return !cells.empty();
}

Names column_of(Lines lines, std::size_t column) {
  Names cells;
  for (const TableLine& line : lines)
    cells.push_back(column < line.cells.size() ? line.cells[column] : "");
  return cells;
}

void drop_remarks(std::vector<TableLine>& lines) {
  // A table of points has few columns. Between blanks, a remark could fill several.
  constexpr std::size_t most_columns = 64;
  if (lines.empty() || lines.back().separator == ' ') return;
  for (std::size_t k = most_columns; k > 0; --k) {
    Names cells = column_of(lines, k);
    std::erase(cells, "");
    if (cells.empty() || !std::ranges::all_of(cells, may_be_name)) continue;
    for (TableLine& line : lines) {
      if (k < line.cells.size()) line.cells.erase(line.cells.begin() + static_cast<long>(k));
      while (!line.cells.empty() && line.cells.back().empty()) line.cells.pop_back();
    }
    std::erase_if(lines, [](const TableLine& line) { return line.cells.empty(); });
  }
}

/// Divides the lines into the words `above_` and the `body_`, and the body's columns into empty
/// ones, one of names or a count, and the numbers.
class TableReader {
 public:
  TableReader(Lines lines, const std::string& source) : source_(source) {
    const auto start = std::ranges::find_if_not(lines, is_words);
    above_ = {lines.begin(), start};
    body_ = {start, lines.end()};
  }

  NumberTable read() && {
    require(!body_.empty(), source_, " holds no numbers; write one row of the table on each line");
    find_margin();
    const TableLine& longest =
        *std::ranges::max_element(body_, {}, [](const auto& line) { return line.cells.size(); });
    separator_ = longest.separator;
    table_.blank_separated = separator_ == ' ';
    table_.columns = longest.cells.size() - table_.margin;
    read_words_above();
    const bool decimal_commas = std::ranges::any_of(body_, [](const TableLine& line) {
      return std::ranges::any_of(line.cells, has_certain_decimal_comma);
    });
    for (const TableLine& line : body_)
      table_.rows.push_back({line.number, numbers_of(line, decimal_commas)});
    return std::move(table_);
  }

 private:
  template <class... Pieces>
  [[noreturn]] void fail(const TableLine& line, const Pieces&... pieces) const {
    throw InputError(concat(source_, ", line ", line.number, ": ", pieces...));
  }

  bool has_empty_corner(const TableLine& line) const {
    return empty_columns_ + 1 < line.cells.size() && line.cells[empty_columns_].empty();
  }

  void find_margin() {
    while (std::ranges::all_of(column_of(body_, empty_columns_), &std::string::empty))
      ++empty_columns_;
    // pandas and R count the rows, and perhaps the columns, and leave the corner empty.
    bool has_corner = !above_.empty() && has_empty_corner(above_.back());
    if (has_empty_corner(body_[0]) &&
        counts_up(std::span(body_[0].cells).subspan(empty_columns_ + 1))) {
      const Names below = column_of(body_.subspan(1), empty_columns_);
      columns_are_counted_ = counts_up(below) || std::ranges::all_of(below, may_be_name);
      if (columns_are_counted_) body_ = body_.subspan(1);
      has_corner = has_corner || columns_are_counted_;
    }
    const Names first = column_of(body_, empty_columns_);
    const bool headed = !above_.empty() || columns_are_counted_;
    const bool counted =
        counts_up(first) &&
        (has_corner || (headed && std::ranges::all_of(body_, &TableLine::has_quoted_name)));
    const bool named = std::ranges::all_of(first, may_be_name) &&
                       (headed || first.size() > 1 || is_surely_name(first[0]));
    if (named) table_.row_names = first;
    table_.margin = empty_columns_ + (named || counted ? 1 : 0);
    if (!named) refuse_unnamed_row(first);
  }

  void refuse_unnamed_row(const Names& first) const {
    const auto unnamed = std::ranges::find_if_not(first, may_be_name);
    const auto named = static_cast<std::size_t>(std::ranges::count_if(first, may_be_name));
    if (named == 0 || unnamed == first.end() || (!unnamed->empty() && 2 * named <= first.size()))
      return;
    fail(body_[unnamed - first.begin()], "the row starts with ",
         unnamed->empty() ? "an empty cell" : in_quotes(*unnamed), ", and another with ",
         in_quotes(*std::ranges::find_if(first, may_be_name)),
         "; start every row with a name that has a letter, or none");
  }

  /// The cells of `line` that stand over the numbers; none unless there is one for each column.
  std::span<const std::string> over_columns(const TableLine& line) const {
    const std::size_t size = line.cells.size();
    const auto written = written_cells(line);
    if (written.size() > 1 && (line.separator == ' ') != (separator_ == ' ')) return {};
    // R leaves out the corner.
    const bool fits = size == table_.margin + table_.columns ||
                      (table_.columns > 1 && written.size() == table_.columns &&
                       (size == empty_columns_ + table_.columns || size == table_.columns));
    return fits ? std::span(line.cells).last(table_.columns) : std::span<const std::string>{};
  }

  bool repeats_row_names(const TableLine& line) const {
    const auto cells = over_columns(line);
    return !cells.empty() && std::set(cells.begin(), cells.end()) ==
                                 std::set(table_.row_names.begin(), table_.row_names.end());
  }

  /// Whether a line has the shape of a row, and so is one unless it is the heading.
  bool is_shaped_like_row(const TableLine& line) const {
    const auto cells = over_columns(line);
    // A phrase such as MATLAB's "C =" is no row.
    const bool is_phrase = line.separator == ' ' && cells.size() > 1 &&
                           cells.size() == line.cells.size() &&
                           !std::ranges::all_of(cells, may_be_name) &&
                           std::ranges::none_of(cells, marks_missing_number);
    return !cells.empty() && !is_phrase;
  }

  /// A table has one heading. Unless the rows' names show which line that is, it is the first that
  /// has the shape of a row.
  Lines::iterator find_heading() const {
    const auto proven =
        std::ranges::find_if(above_, [&](const auto& line) { return repeats_row_names(line); });
    if (proven != above_.end()) return proven;
    const auto is_shaped = [&](const TableLine& line) { return is_shaped_like_row(line); };
    // An empty line sets titles apart.
    const bool last_is_set_apart = above_.size() > 1 && is_shaped(above_.back()) &&
                                   above_.end()[-2].number + 1 < above_.back().number &&
                                   above_.back().number + 1 == body_[0].number;
    return last_is_set_apart ? above_.end() - 1 : std::ranges::find_if(above_, is_shaped);
  }

  void read_words_above() {
    const auto heading = columns_are_counted_ ? above_.end() : find_heading();
    for (const TableLine& line : Lines(above_.begin(), heading)) read_title(line);
    if (heading != above_.end()) {
      read_heading(*heading);
      // Under a heading that has named every row, a line may give units or name the index.
      const bool rows_are_known = repeats_row_names(*heading);
      for (const TableLine& line : Lines(heading + 1, above_.end())) {
        if (!rows_are_known || (written_cells(line).size() > 1 && !has_empty_corner(line)))
          refuse_as_row(line);
      }
    } else if (!above_.empty() && !columns_are_counted_) {
      refuse_misfit_heading(above_.back());
    }
  }

  void read_title(const TableLine& line) {
    const auto cells = written_cells(line);
    if (!is_surely_name(cells[0]) && cells.size() == 1) refuse_cell(line, line.cells.size() - 1);
    table_.titles.push_back({line.number, {cells.begin(), cells.end()}});
  }

  void read_heading(const TableLine& line) {
    const auto cells = over_columns(line);
    const bool cannot_be_row = cells.size() > 1 || has_empty_corner(line);
    const auto fault =
        std::ranges::find_if_not(cells, cannot_be_row ? may_be_name : is_surely_name);
    if (fault != cells.end()) refuse_cell(line, &*fault - line.cells.data());
    table_.column_names.assign(cells.begin(), cells.end());
    table_.heading_line = line.number;
  }

  void refuse_misfit_heading(const TableLine& line) const {
    const auto cells = written_cells(line);
    if (line.separator == ' ' || (cells.size() == 1 && !has_empty_corner(line))) return;
    if (line.separator != separator_ && body_.back().cells.size() > 1) return;
    if (!std::ranges::all_of(cells, may_be_name)) refuse_as_row(line);
    fail(line, in_quotes(joined({cells.begin(), cells.end()}, ", ")), " is no heading for ",
         table_.columns, table_.columns == 1 ? " column" : " columns",
         " of numbers; give each column one name, or start a title with #");
  }

  [[noreturn]] void refuse_as_row(const TableLine& line) const {
    std::size_t k = table_.margin;
    while (k < line.cells.size() && number_in_cell(line.cells[k], true)) ++k;
    refuse_cell(line, k);
  }

  [[noreturn]] void refuse_cell(const TableLine& line, std::size_t k) const {
    const bool is_empty = k >= line.cells.size() || line.cells[k].empty();
    fail(line,
         is_empty ? concat("cell ", k + 1, " is empty")
                  : in_quotes(line.cells[k]) + " is not a finite number",
         "; write every number as in -1234.5, with a decimal point",
         line.number <= body_[0].number
             ? ". A heading is one line with a name for each column, and # starts a comment"
             : "");
  }

  std::vector<double> numbers_of(const TableLine& line, bool decimal_commas) const {
    if (line.cells.size() <= table_.margin) refuse_cell(line, table_.margin);
    std::vector<double> values;
    for (std::size_t k = table_.margin; k < line.cells.size(); ++k) {
      const auto value = number_in_cell(line.cells[k], decimal_commas);
      if (!value && !line.cells[k].empty()) refuse_cell(line, k);
      values.push_back(value.value_or(std::nan("")));
    }
    return values;
  }

  const std::string& source_;
  Lines above_, body_;
  std::size_t empty_columns_ = 0;
  bool columns_are_counted_ = false;
  char separator_ = ' ';
  NumberTable table_;
};

}  // namespace

NumberTable parse_number_table(std::string_view text, const std::string& source,
                               std::size_t max_variables, bool skips_remarks) {
  auto lines = table_lines(text, max_variables + room_around_table);
  const std::string too_large =
      concat(source, " is past the limit of ", max_variables, " variables");
  require(lines.has_value(), too_large);
  if (skips_remarks) drop_remarks(*lines);
  NumberTable table = TableReader(*lines, source).read();
  // One more row may count the columns.
  require(table.columns <= max_variables && table.rows.size() <= max_variables + 1, too_large);
  return table;
}

}  // namespace mobiq
