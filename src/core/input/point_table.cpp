#include "core/input/point_table.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/input/number_table.hpp"
#include "core/input/text_file.hpp"
#include "core/require.hpp"

namespace mobiq {
namespace {

constexpr std::size_t max_table_points = 100'000;

/// Its letters before any unit, as in "X (m)".
std::string column_word(const std::string& name) {
  return lower_case(trimmed(name.substr(0, name.find_first_of("([/"))));
}

struct OrderedTable {
  std::string source;
  /// The named coordinates come first, and a named deviation last.
  std::vector<std::vector<double>> rows{};
  std::size_t named_coordinates = 0;
  bool has_named_deviation = false;
};

OrderedTable read_ordered(const std::string& path, const std::string& option) {
  OrderedTable found{concat(option, " ", in_quotes(path))};
  const NumberTable table = parse_number_table(read_text_file(path, option + " file"), found.source,
                                               max_table_points, /*skips_remarks=*/true);
  const std::vector<std::vector<std::string_view>> known{
      {"x", "easting", "east"},
      {"y", "northing", "north"},
      {"z"},
      {},
      {"sd", "std", "sigma", "error", "deviation", "stdev", "noise", "uncertainty"},
      {"id", "no", "nr", "number", "index", "well", "name", "node", "tag"}};
  constexpr std::size_t other = 3, deviation = 4, label = 5;
  std::vector<std::size_t> ranks(table.columns, other), order(table.columns);
  for (std::size_t k = 0; k < std::min(table.column_names.size(), table.columns); ++k) {
    for (std::size_t rank = 0; rank < known.size(); ++rank)
      ranks[k] =
          std::ranges::count(known[rank], column_word(table.column_names[k])) > 0 ? rank : ranks[k];
  }
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t k) { return ranks[k] == label; });
  std::ranges::stable_sort(order, {}, [&](std::size_t k) { return ranks[k]; });
  found.named_coordinates =
      std::ranges::count_if(ranks, [](std::size_t rank) { return rank < other; });
  found.has_named_deviation = std::ranges::count(ranks, deviation) > 0;
  require(found.has_named_deviation || found.named_coordinates == 0 ||
              order.size() <= found.named_coordinates + 1,
          found.source,
          " has several columns of values; keep one, and head that of their errors with sd");
  for (const auto& [line, values] : table.rows) {
    std::vector<double>& row = found.rows.emplace_back();
    for (const std::size_t k : order) {
      const bool is_given = k < values.size() && !std::isnan(values[k]);
      require(is_given || ranks[k] == deviation, found.source, ", line ", line,
              " lacks a number; fill it in, or drop the line");
      row.push_back(is_given ? values[k] : 0);
    }
  }
  require(!found.rows.empty() && !order.empty(), found.source, " has no points");
  return found;
}

}  // namespace

PointTable read_points(const std::string& path) {
  const OrderedTable table = read_ordered(path, "--field-at");
  PointTable found{table.named_coordinates > 0 ? table.named_coordinates : table.rows[0].size(),
                   {}};
  require(found.dim <= 3, table.source, " has ", found.dim,
          " columns; give a line for each point, with x, y and perhaps z");
  for (const std::vector<double>& row : table.rows)
    std::copy_n(row.begin(), found.dim, found.points.emplace_back().begin());
  return found;
}

std::vector<Measured> read_measurements(const std::string& path, std::size_t dim) {
  const OrderedTable table = read_ordered(path, "--field-data");
  // Tables of a plane often have a column z all the same.
  const std::size_t coordinates = std::max(dim, table.named_coordinates),
                    columns = table.rows[0].size();
  require((table.named_coordinates == 0 || table.named_coordinates >= dim) &&
              columns <= coordinates + 2 &&
              columns > coordinates + (table.has_named_deviation ? 1 : 0),
          table.source, " has ", columns, " columns; give a line for each point, with its ", dim,
          " coordinates, the value and perhaps its standard deviation");
  std::vector<Measured> found;
  for (const std::vector<double>& row : table.rows) {
    found.push_back({{}, row[coordinates], columns > coordinates + 1 ? row.back() : 0});
    std::copy_n(row.begin(), dim, found.back().point.begin());
    require(std::equal(row.begin() + static_cast<long>(dim),
                       row.begin() + static_cast<long>(coordinates),
                       table.rows[0].begin() + static_cast<long>(dim)),
            table.source, " has more coordinates than the domain's ", dim, "; drop one");
  }
  return found;
}

}  // namespace mobiq
