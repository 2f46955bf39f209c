#include "report/plots/index_plots.hpp"

#include <algorithm>
#include <span>

#include "core/text.hpp"
#include "report/drawing/chart.hpp"
#include "report/drawing/markup.hpp"
#include "report/quantity_text.hpp"

namespace mobiq::report {
namespace {

constexpr std::size_t most_drawn_indices = 12, most_listed_indices = 200;

std::string index_cell(const OutputEstimate& index) {
  if (!index.interval) return "no estimate";
  const auto within = [&](double value) { return text_within(value, index.std_error); };
  return concat(element("b", within(index.estimate)), " [", within((*index.interval)[0]), ", ",
                within((*index.interval)[1]), "]");
}

}  // namespace

bool is_index(const Run& run, const OutputEstimate& output) {
  return run.job.contains("sensitivity") &&
         (output.name.starts_with("sobol(") || output.name.starts_with("sobol_total("));
}

std::vector<IndexRow> indices_of(const Run& run, const std::string& output) {
  const std::string start = concat("sobol(", output, ",");
  const std::vector<OutputEstimate>& all = run.result.outputs;
  std::vector<IndexRow> rows;
  for (const OutputEstimate& first : all) {
    if (!is_index(run, first) || !first.name.starts_with(start)) continue;
    const std::string variable =
        first.name.substr(start.size(), first.name.size() - start.size() - 1);
    const auto total = std::ranges::find(all, concat("sobol_total(", output, ",", variable, ")"),
                                         &OutputEstimate::name);
    // A comma belongs to the name of a longer output.
    if (total != all.end() && variable.find(',') == std::string::npos)
      rows.push_back({variable, &first, &*total});
  }
  std::ranges::stable_sort(rows, std::greater(), [](const IndexRow& row) {
    return row.total->interval ? row.total->estimate : -1;
  });
  return rows;
}

std::string index_plot(const Run& run, const std::string& output,
                       const std::vector<IndexRow>& rows) {
  const std::size_t count = std::min(rows.size(), most_drawn_indices);
  std::vector<std::string> names;
  std::vector<Bar> first, total;
  Extent extent{0, 0};
  for (std::size_t k = 0; k < count; ++k) {
    const IndexRow& row = rows[count - 1 - k];
    names.push_back(escaped(row.variable, 14));
    if (!row.first_order->interval || !row.total->interval) return "";
    const auto bar = [&](const OutputEstimate& index, long double offset) {
      const auto [low, high] = index.interval.value_or(std::array{0.0, 0.0});
      extent.add(1.05 * high);
      return Bar{k + offset, index.estimate, low, high};
    };
    first.push_back(bar(*row.first_order, 0.2L));
    total.push_back(bar(*row.total, -0.2L));
  }
  if (count == 0) return "";
  Chart chart(concat(escaped(output, 18), ": Sobol’ indices"), stamp_of(run),
              {"share of the variance", Axis::linear(extent, 0)},
              {"", Axis::named(std::move(names))});
  const Pen first_pen{"#56b4e9", "", false, 8}, total_pen{"#e69f00", "", false, 8};
  chart.sideways_bars("first-order", first, first_pen);
  chart.sideways_bars("total", total, total_pen);
  chart.legend(first_pen, "first order: what the variable explains alone");
  chart.legend(total_pen, "total: with all its interactions");
  return figure(chart.svg("indices"),
                concat("The whiskers are ", 100 * run.result.confidence, "% intervals.",
                       count < rows.size()
                           ? concat(" These are the ", count, " largest of ", rows.size(), ".")
                           : ""));
}

std::string index_table(const std::vector<IndexRow>& rows) {
  if (rows.empty()) return "";
  std::vector<Row> cells;
  for (const IndexRow& row : std::span(rows).first(std::min(rows.size(), most_listed_indices)))
    cells.push_back(
        {escaped(row.variable, 60), index_cell(*row.first_order), index_cell(*row.total)});
  return table("indices", {"variable", "first-order index", "total index"}, cells) +
         (rows.size() > cells.size() ? note("<code>mobiq show</code> prints the smaller ones too.")
                                     : "");
}

}  // namespace mobiq::report
