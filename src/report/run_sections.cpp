#include "report/run_sections.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "report/drawing/markup.hpp"
#include "report/plots/field_plots.hpp"
#include "report/plots/level_plots.hpp"
#include "report/quantity_text.hpp"

namespace mobiq::report {
namespace {

std::string bullet_list(const std::vector<std::string>& texts) {
  constexpr std::size_t most_items = 50;
  std::string items;
  for (std::size_t k = 0; k < std::min(texts.size(), most_items); ++k)
    items += element("li", escaped(texts[k])) + '\n';
  if (texts.size() > most_items) {
    items += element("li", concat("and ", texts.size() - most_items,
                                  " more, which <code>mobiq show</code> prints"));
  }
  return items.empty() ? "" : element("ul", items);
}

std::string setting_cell(const std::vector<std::string>& values) {
  constexpr std::size_t most_values = 12;
  std::vector<std::string> shown(std::min(values.size(), most_values));
  for (std::size_t k = 0; k < shown.size(); ++k)
    shown[k] = element("code", escaped(values[k], 400));
  if (values.size() > most_values)
    shown.push_back(concat("and ", values.size() - most_values, " more"));
  return joined(shown, ", ");
}

std::string job_table(const Settings& job) {
  constexpr std::string_view contents = "-data";
  std::vector<Row> rows;
  for (const auto& [name, values] : job) {
    if (name.ends_with(contents)) {
      rows.push_back({escaped(name.substr(0, name.size() - contents.size()), 60), "from a file"});
    } else if (name != "points-are-default") {
      rows.push_back({escaped(name, 60), setting_cell(values)});
    }
  }
  return table("pairs job", {}, rows);
}

std::string cost_table(const Run& run) {
  const Result& result = run.result;
  std::vector<Row> rows{
      {"evaluations", concat(result.evaluations)},
      {"of which the pilot's", concat(result.pilot_evaluations)},
      {"calls of the model", concat(result.model_calls)},
      {"wall time", duration_text(result.seconds)},
      {"ranks × threads", concat(result.usage.ranks, " × ", result.usage.threads)}};
  if (!result.history.empty()) {
    const std::size_t replicates = result.outputs.at(0).replicates.size();
    rows.insert(rows.begin(), {result.levels.empty() ? "replicates × points" : "on level 0",
                               concat(replicates, " × ", count_text(result.points))});
  }
  for (const char* name : {"version", "commit", "simd"}) {
    if (run.build.contains(name)) rows.push_back({name, escaped(joined(run.build.at(name), " "))});
  }
  return table("pairs", {}, rows);
}

}  // namespace

std::string status_banner(const Run& run, const Pen& pen) {
  const auto& warnings = run.result.warnings;
  const std::string stamp = stamp_of(run);
  const std::string status = !stamp.empty()     ? element("b", stamp, "alarm")
                             : warnings.empty() ? element("b", "done")
                                                : element("b", "done, with warnings");
  return element("div",
                 element("p", concat(key_of(run, pen), ": ", status, ". ", verdict_on(run))) +
                     bullet_list(warnings),
                 !stamp.empty()     ? "status bad"
                 : warnings.empty() ? "status"
                                    : "status warned") +
         '\n';
}

std::string run_section(const Run& run, const Pen& pen) {
  const std::string plan = run.result.plan_summary.empty()
                               ? note("None yet: the pilot has not ended.")
                               : bullet_list(run.result.plan_summary);
  const std::string columns =
      element("div", element("h3", "Job") + job_table(run.job)) +
      element("div", concat(element("h3", "Plan"), plan, element("h3", "Cost"), cost_table(run)));
  const std::string heading =
      element("h2", concat(key_of(run, pen), " ", element("b", stamp_of(run), "alarm")));
  return element("section",
                 concat(heading, element("div", columns, "columns"), level_plots(run, pen),
                        field_plots(run, pen)),
                 "run") +
         '\n';
}

}  // namespace mobiq::report
