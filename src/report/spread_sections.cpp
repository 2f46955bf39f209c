#include "report/spread_sections.hpp"

#include <algorithm>

#include "core/input/settings_reader.hpp"
#include "core/text.hpp"
#include "report/drawing/markup.hpp"
#include "report/plots/sample_plots.hpp"

namespace mobiq::report {

std::string spread_sections(const Run& run, const Pen& pen) {
  const std::vector<std::string> names = SettingsReader(run.job).texts("outputs");
  const std::vector<std::size_t> rows = random_rows(run);
  std::string sections;
  for (std::size_t k = 0; k < std::min(names.size(), most_outputs); ++k) {
    if (std::ranges::find(names, names[k]) != names.begin() + static_cast<long>(k)) continue;
    const std::vector<IndexRow> indices = indices_of(run, names[k]);
    const std::string chart = index_plot(run, names[k], indices);
    const std::string table = index_table(indices);
    const std::string plots = rows.empty() ? ""
                                           : distribution_plots(run, rows, k, pen) +
                                                 input_plots(run, rows, k, indices, pen);
    if (table.empty() && plots.empty()) continue;
    const std::string remark =
        rows.empty()
            ? note("A run with <code>--keep-samples</code> shows the output’s distribution too.")
        : run.job.contains("log-likelihood") || run.job.contains("observe")
            ? note("These plots are of the prior, not of the posterior.")
            : "";
    sections +=
        element("section",
                concat(element("h2", concat("How ", escaped(names[k], 200), " varies")),
                       element("p", key_of(run, pen)),
                       table.empty() ? "" : element("div", chart + element("div", table), "plots"),
                       remark, element("div", plots, "plots")),
                "spread") +
        '\n';
  }
  return sections;
}

}  // namespace mobiq::report
