#include "planning/measuring/rare_events.hpp"

#include <algorithm>
#include <cmath>

#include "maps/node_map.hpp"

namespace mobiq {
namespace {

/// An event of a lower probability than this is rare.
constexpr double rare = 0.03;

/// The weight of the nodes at which an output differs from `usual`.
double probability_of_other(const Sample& sample, std::size_t output, double usual) {
  double sum = 0;
  for (std::size_t i = 0; i < sample.size; ++i)
    sum += sample.values[output][i] == usual ? 0 : sample.weights[i];
  return sum;
}

/// Of the rarest event, which is 0 if no node hit it. There is none unless some output has one
/// value at nearly all of the weight.
std::optional<double> rare_probability(const std::vector<Sample>& searched) {
  const Sample& first = searched.front();
  const auto heaviest = std::ranges::max_element(first.weights) - first.weights.begin();
  std::optional<double> rarest;
  for (std::size_t k = 0; k < first.values.size(); ++k) {
    const double usual = first.values[k][heaviest];
    if (probability_of_other(first, k, usual) >= rare) continue;
    rarest = std::min(rarest.value_or(rare), probability_of_other(searched.back(), k, usual));
  }
  return rarest;
}

/// Draws the normal variables that had no Möbius map wider, as far as their number allows.
std::optional<Sample> widen_other_variables(Pilot& pilot, const Design& searched,
                                            std::size_t size) {
  const Problem& problem = pilot.problem();
  const Plan before = trial_plan(problem, searched);
  Plan plan = trial_plan(problem, standard_design(problem, searched.basis));
  std::vector<CoordinateMap*> others;
  for (std::size_t j = 0; j < plan.maps.size(); ++j) {
    if (!is_mobius(before.maps[j]) && problem.density(plan.maps[j].variable).is_normal())
      others.push_back(&plan.maps[j]);
  }
  if (others.empty() || pilot.left() < 2 * size) return std::nullopt;
  for (CoordinateMap* map : others)
    map->scale *= 1 + 2 / std::sqrt(static_cast<double>(others.size()));
  return pilot.sample("tails", plan, size);
}

/// Moves one variable at a time through both of its tails, while the others follow their weights.
/// Each node stands for a slab of its tail, and has that slab's probability as its weight.
std::optional<Sample> sweep_tails(Pilot& pilot, const Basis& basis, double probability,
                                  std::size_t size) {
  // The slabs reach from causes 100 times as likely as the one found to those 1,000 times rarer.
  constexpr double likeliest = 100, rarest = 1e-3, deepest_tail = 1e-18, unknown = 1e-9;
  constexpr std::size_t fewest_slabs = 4, most_slabs = 64;
  const Problem& problem = pilot.problem();
  const std::size_t variables = std::min(problem.dim, size / (2 * fewest_slabs));
  const std::size_t slabs = std::min(size / (2 * variables), most_slabs);
  const std::size_t count = 2 * slabs * variables;
  const double top = probability > 0 ? std::min(likeliest * probability, rare) : rare;
  const double bottom = std::max(rarest * (probability > 0 ? probability : unknown), deepest_tail);
  if (pilot.left() < 2 * count || top <= bottom) return std::nullopt;
  const double ratio = std::pow(bottom / top, 1 / static_cast<double>(slabs));

  const Plan plan = trial_plan(problem, standard_design(problem, basis));
  Sample sample = pilot.base_nodes(plan, count);
  std::vector<double> nodes;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t moved = basis.order[i / (2 * slabs)];
    const double beyond = top * std::pow(ratio, i % slabs);
    sample.variables[moved][i] =
        quantile(problem.density(moved), beyond * std::sqrt(ratio), i / slabs % 2 == 1);
    sample.weights[i] = beyond * (1 - ratio);
    for (std::size_t j = 0; j < problem.dim; ++j) nodes.push_back(sample.variables[j][i]);
  }
  sample.values = pilot.values_at("tails", plan, std::move(nodes));
  for (std::size_t i = 0; i < count; ++i) {
    const auto failed = [&](const auto& values) { return !std::isfinite(values[i]); };
    if (std::ranges::none_of(sample.values, failed)) continue;
    sample.weights[i] = 0;
    for (std::vector<double>& values : sample.values) values[i] = 0;
  }
  return sample;
}

}  // namespace

std::vector<Sample> look_for_other_causes(Pilot& pilot, const Design& design,
                                          const std::vector<Sample>& searched, std::size_t size) {
  std::vector<Sample> samples;
  const std::optional<double> probability = rare_probability(searched);
  if (!probability) return samples;
  if (auto wide = widen_other_variables(pilot, design, size)) samples.push_back(std::move(*wide));
  // Listed nodes travel to every rank, so their number is kept modest.
  constexpr std::size_t most_numbers = 1 << 18;
  const Problem& problem = pilot.problem();
  const std::size_t swept = std::min(size, most_numbers / problem.dim);
  if (problem.dim == 1 || swept < 32 || !problem.integrable() || !design.basis.reflections.empty())
    return samples;
  if (auto sweep = sweep_tails(pilot, design.basis, *probability, swept))
    samples.push_back(std::move(*sweep));
  return samples;
}

}  // namespace mobiq
