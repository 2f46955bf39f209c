#include "core/text.hpp"
#include "maps/node_map.hpp"
#include "planning/planner.hpp"
#include "problem/variables/variables.hpp"
#include "rules/point_set.hpp"
#include "statistics/replicates.hpp"

namespace mobiq {
namespace {

std::string counted(std::size_t count, std::string_view noun) {
  return concat(count, " ", noun, count == 1 ? "" : "s");
}

std::string describe_rule(const Plan& plan) {
  if (std::holds_alternative<Lattice>(plan.rule)) {
    return concat(is_embedded(plan.rule)
                      ? "embedded rank-1 lattice"
                      : concat("rank-1 lattice of ", rule_points(plan.rule), " points"),
                  plan.shift ? ", randomly shifted" : ", unshifted");
  }
  const auto* sobol = std::get_if<Sobol>(&plan.rule);
  return concat(sobol ? "Sobol' net" : "digital net", " of order ",
                sobol ? sobol->order : std::get<DigitalNet>(plan.rule).interlacing,
                plan.scramble ? ", scrambled"
                : plan.shift  ? ", digitally shifted"
                              : ", unshifted");
}

std::string coordinate_name(const Plan& plan, const Problem& problem, std::size_t j) {
  if (!plan.reflections.empty()) return concat("y[", j + 1, "]");
  if (!problem.factor.empty()) return concat("z[", j + 1, "]");
  const bool is_scored = !problem.germs.empty() && problem.germs[j] == Germ::normal_score;
  return concat(variable_name(problem, j), is_scored ? "'s score" : "");
}

/// The first few in full, and how many more there are.
std::string listed(std::vector<std::string> items, std::size_t most) {
  const std::size_t count = items.size();
  if (count > most) items.resize(most);
  return concat(joined(items, ", "), count > most ? concat(" and ", count - most, " more") : "");
}

}  // namespace

std::vector<std::string> describe_plan(const Plan& plan, const Problem& problem) {
  std::vector<std::string> lines;
  if (problem.multilevel) {
    lines.push_back(concat("levels: from ", problem.levels[0].name, ", which has this plan, up to ",
                           problem.levels.back().name, " at most"));
  }
  lines.push_back("rule: " + (problem.randomised
                                  ? "trapezoidal, of n/2 to n nodes at random, randomly shifted"
                                  : describe_rule(plan)));
  if (!plan.reflections.empty()) {
    lines.push_back(concat("rotation: onto ", counted(plan.reflections.size(), "direction"),
                           "; y are the rotated variables"));
  }
  std::vector<std::string> mobius, logarithmic, stretched, natural;
  bool tent = false;
  for (const CoordinateMap& map : plan.maps) {
    const std::string name = coordinate_name(plan, problem, map.variable);
    const std::string centre = map.centre == 0 ? "" : concat(", centre ", rounded_text(map.centre));
    if (is_mobius(map)) {
      (map.kind == MapKind::mobius ? mobius : logarithmic)
          .push_back(concat(name, " (c ", rounded_text(map.scale), centre, ")"));
    } else if (is_weighted(map, problem.density(map.variable))) {
      stretched.push_back(concat(name, " (deviation ", rounded_text(map.scale), centre, ")"));
    } else {
      natural.push_back(name);
    }
    tent = tent || map.tent;
  }
  const std::string inverse = tent ? "tent map and inverse CDF" : "inverse CDF";
  if (!mobius.empty()) lines.push_back("Möbius map: " + listed(mobius, 4));
  if (!logarithmic.empty())
    lines.push_back("Möbius map on a logarithmic axis: " + listed(logarithmic, 4));
  if (!stretched.empty())
    lines.push_back(concat(inverse, " of another normal: ", listed(stretched, 3)));
  if (!natural.empty()) lines.push_back(concat(inverse, ": ", listed(natural, 4)));
  if (!plan.control_variate.terms.empty()) {
    lines.push_back("control variate: a polynomial of " +
                    counted(plan.control_variate.terms.size(), "term"));
  }
  if (plan.normalise && is_weighted(plan, problem))
    lines.emplace_back("sums: divided by the sum of the weights");
  return lines;
}

}  // namespace mobiq
