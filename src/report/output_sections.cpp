#include "report/output_sections.hpp"

#include <algorithm>
#include <cmath>

#include "core/input/settings_reader.hpp"
#include "core/text.hpp"
#include "report/drawing/markup.hpp"
#include "report/plots/error_plot.hpp"
#include "report/plots/estimate_plots.hpp"
#include "report/quantity_text.hpp"

namespace mobiq::report {
namespace {

constexpr std::size_t most_listed_outputs = 200;

std::string error_cell(std::optional<double> error) {
  return error ? rounded_text(*error, 2) : "–";
}

/// The status stands before the number, so that a narrow window cannot show one without the other.
Row estimate_row(const Track& track, bool with_levels) {
  const OutputEstimate& output = track.latest();
  const auto within = [&](double value) { return text_within(value, output.std_error); };
  const std::string stamp = stamp_of(*track.run);
  Row row{key_of(*track.run, track.pen) + (stamp.empty() ? "" : " " + element("b", stamp, "alarm")),
          "no estimate yet", "–", error_cell(output.std_error)};
  if (output.interval) {
    row[1] = concat(element("b", within(output.estimate)), " ± ",
                    rounded_text(static_cast<double>(half_width(output)), 2));
    row[2] = concat(100 * track.result().confidence, "%: [", within((*output.interval)[0]), ", ",
                    within((*output.interval)[1]), "]");
  } else if (!track.result().history.empty()) {
    row[1] = within(output.estimate) + " (no error estimate)";
  }
  if (with_levels) row.push_back(error_cell(output.discretisation_error));
  return row;
}

std::string estimate_table(std::span<const Overlay> overlays, bool with_levels, bool with_names) {
  Row headings{"run", "estimate", "interval", "standard error"};
  if (with_levels) headings.emplace_back("discretisation error");
  if (with_names) headings.insert(headings.begin(), "output");
  std::vector<Row> rows;
  for (const Overlay& overlay : overlays) {
    for (const Track& track : overlay) {
      Row& row = rows.emplace_back(estimate_row(track, with_levels));
      if (with_names) row.insert(row.begin(), escaped(track.latest().name, 60));
    }
  }
  return table("estimates", headings, rows);
}

std::string formula_of(const Track& track) {
  const auto formulas = SettingsReader(track.run->job).texts("expr");
  return track.output < formulas.size() ? formulas[track.output] : "";
}

std::string formula_line(const Overlay& overlay) {
  const std::string formula = formula_of(overlay[0]);
  if (std::any_of(overlay.begin(), overlay.end(),
                  [&](const Track& track) { return formula_of(track) != formula; })) {
    return note("The runs have different formulas under this name; see their jobs below.");
  }
  return formula.empty() ? "" : element("p", element("code", escaped(formula, 400)));
}

std::string why_no_error(const Track& track) {
  const OutputEstimate& output = track.latest();
  if (track.result().history.empty() || output.std_error.value_or(0) > 0) return "";
  return note(concat(escaped(track.run->file, 80), " has no error to plot: ",
                     output.std_error         ? "its standard error is 0."
                     : track.run->is_analysed ? "see the warnings above."
                     : output.replicates.size() < 2
                         ? "one replicate gives no basis for one, so it is not known how many "
                           "digits are right."
                         : "the output was 0 at every node, which does not prove its integral 0."));
}

std::string output_section(const Overlay& overlay, bool with_levels) {
  std::string content = element("h2", escaped(overlay[0].latest().name, 200)) +
                        formula_line(overlay) + estimate_table({&overlay, 1}, with_levels, false);
  for (const Track& track : overlay) content += why_no_error(track);
  // An analysis of one stage has no convergence to show.
  const auto has_one_step = [](const Track& track) {
    return std::ranges::count_if(track.result().history, [&](const Snapshot& step) {
             return !std::isnan(track.at(step).estimate);
           }) == 1;
  };
  if (overlay.size() == 1 && overlay[0].run->is_analysed && has_one_step(overlay[0]))
    return element("section", content, "output") + '\n';
  const std::string plots =
      concat(error_plot(overlay, Work::evaluations), error_plot(overlay, Work::seconds),
             approach_plot(overlay), last_steps_plot(overlay));
  return element("section", content + element("div", plots, "plots"), "output") + '\n';
}

}  // namespace

std::string output_sections(std::span<const Run> runs) {
  const std::vector<Overlay> overlays = overlays_of(runs);
  const bool with_levels = std::any_of(runs.begin(), runs.end(),
                                       [](const Run& run) { return !run.result.levels.empty(); });
  const std::size_t plotted = std::min(overlays.size(), most_outputs);
  const std::size_t listed = std::min(overlays.size(), most_listed_outputs);
  std::string sections;
  for (std::size_t k = 0; k < plotted; ++k) sections += output_section(overlays[k], with_levels);
  if (plotted == overlays.size()) return sections;
  const std::string cap = note(
      concat("Only the first ", plotted, " of ", overlays.size(), " outputs are plotted",
             listed < overlays.size() ? concat(", and only the first ", listed, " are listed") : "",
             ". <code>mobiq show --csv</code> prints them all."));
  const std::string further =
      estimate_table(std::span(overlays).subspan(plotted, listed - plotted), with_levels, true);
  return concat(cap, sections,
                element("section", element("h2", "Further outputs") + further + cap));
}

}  // namespace mobiq::report
