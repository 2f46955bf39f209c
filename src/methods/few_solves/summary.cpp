#include "methods/few_solves/summary.hpp"

#include <algorithm>
#include <map>

#include "core/text.hpp"
#include "statistics/error_bar/chance.hpp"

namespace mobiq {
namespace {

/// Names the outputs, unless they are all of the problem's.
std::string for_outputs(const Problem& problem, const std::vector<std::size_t>& outputs) {
  constexpr std::size_t most_named = 3;
  if (outputs.size() == problem.outputs.size()) return "";
  std::vector<std::string> names;
  for (const std::size_t k : std::span(outputs).first(std::min(outputs.size(), most_named)))
    names.push_back(in_quotes(problem.outputs[k]));
  return concat(
      " of ", joined(names, ", "),
      outputs.size() > most_named ? concat(" and ", outputs.size() - most_named, " more") : "");
}

std::string describe_grid(const SparseGrid& grid) {
  std::size_t mobius = 0;
  for (std::size_t j = 0; j < grid.dim(); ++j)
    mobius += grid.axis(j).levels()[grid.on_axis(j).size()].mobius_points > 0 ? 1 : 0;
  return concat("sparse grid: ", grid.nodes(), " nodes, with ",
                mobius == 0            ? "Gauss rules"
                : mobius == grid.dim() ? "Möbius rules"
                                       : concat("Möbius rules on ", mobius, " of ", grid.dim(),
                                                " axes and Gauss rules on the rest"));
}

std::string describe_estimate(const OutputVerdict& verdict) {
  if (verdict.estimate_is_the_grids) return "the sparse grid's, with which the random points agree";
  const ControlledMean& random = verdict.random;
  std::vector<std::string> controls;
  if (random.uses_grid) controls.emplace_back("the grid's expansion");
  if (random.fitted_terms > 0) controls.emplace_back("a cross-fitted polynomial");
  return concat(
      "the mean of the random points",
      controls.empty() ? "" : concat(", with ", joined(controls, " and "), " as control variate"));
}

std::string describe_interval(const OutputVerdict& verdict, std::size_t points) {
  if (verdict.interval_is_the_grids)
    return "the grid's own error. It assumes that the model is smooth, as --smooth says";
  return concat(
      "from the random points. It assumes that they have missed nothing large, which "
      "they may have on a set of probability up to ",
      rounded_text(static_cast<double>(rule_of_three / points), 2));
}

}  // namespace

std::vector<std::string> describe_race(const Problem& problem, const Race& race) {
  const Verdict& verdict = race.verdict();
  std::vector<std::string> lines = problem.model_notes;
  if (const std::size_t directions = race.random().scheme.plan.reflections.size(); directions > 0)
    lines.push_back(
        concat("rotation: onto ", directions, directions == 1 ? " direction" : " directions"));
  if (race.grid()) lines.push_back(describe_grid(race.grid()->grid()));
  lines.push_back(concat("random points: ", race.random().size(),
                         " of one scrambled Sobol' sequence, in ",
                         verdict.blocks().problem().replicates, " blocks"));
  std::map<std::string, std::vector<std::size_t>> estimates, intervals;
  for (std::size_t k = 0; k < verdict.outputs().size(); ++k) {
    estimates[describe_estimate(verdict.outputs()[k])].push_back(k);
    intervals[describe_interval(verdict.outputs()[k], race.random().size())].push_back(k);
  }
  for (const auto& [text, outputs] : estimates)
    lines.push_back(concat("estimate", for_outputs(problem, outputs), ": ", text));
  for (const auto& [text, outputs] : intervals)
    lines.push_back(concat("interval", for_outputs(problem, outputs), ": ", text));
  return lines;
}

std::vector<std::string> remarks_on_race(const Problem& problem, const Race& race,
                                         const Calls& calls) {
  std::vector<std::string> remarks;
  std::vector<std::size_t> vetoed;
  for (std::size_t k = 0; k < problem.outputs.size(); ++k) {
    const auto& grid = race.verdict().outputs()[k].grid;
    if (problem.smooth && grid && grid->vetoed) vetoed.push_back(k);
  }
  if (!vetoed.empty()) {
    remarks.push_back(concat(
        "the random points contradict the sparse grid's integral", for_outputs(problem, vetoed),
        ", so the model may not be as smooth as --smooth says. The estimate and "
        "the interval are those of the random points"));
  }
  if (calls.failures() > 0) {
    remarks.push_back(concat("the model failed, or was not finite, at ", calls.failures(),
                             " of the nodes that were chosen for the sparse grid or far in the "
                             "tails. They are left out"));
  }
  return remarks;
}

}  // namespace mobiq
