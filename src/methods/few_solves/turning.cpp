#include "methods/few_solves/turning.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dense/decompositions.hpp"
#include "methods/few_solves/tuning.hpp"
#include "planning/measuring/directions.hpp"
#include "planning/pilot/pilot.hpp"
#include "sampling/node_source.hpp"
#include "statistics/replicates.hpp"

namespace mobiq {
namespace {

using Gradients = std::vector<std::vector<double>>;

class RotationTrial {
 public:
  RotationTrial(const Problem& problem, RandomPoints& random, Calls& calls)
      : problem_(problem),
        random_(random),
        calls_(calls),
        normals_(normal_variables(problem)),
        variables_(problem.dim, random.size()) {
    write_variables(problem, random.scheme, random.segment(), variables_);
    for (const std::size_t k : watched_outputs(problem)) {
      const Spread spread = spread_of({random.values[k].begin(), random.values[k].end()});
      if (spread.deviation > 0) varying_.emplace_back(k, spread);
    }
  }

  bool has_something_to_explain() const { return !varying_.empty(); }

  /// Forward differences at the points whose values stand out most, where a model that is flat in
  /// places has a slope. Each row is in deviations of an output for deviations of the variables.
  Gradients gradients(std::size_t count) {
    std::vector<std::size_t> bases(random_.size());
    std::iota(bases.begin(), bases.end(), 0);
    const auto& [first, spread] = varying_[0];
    std::ranges::stable_sort(bases, std::greater(),
                             [&, first = first, mean = spread.mean](std::size_t i) {
                               return std::abs(random_.values[first][i] - mean);
                             });
    bases.resize(count);
    std::vector<double> nodes;
    for (const std::size_t i : bases) {
      for (const std::size_t moved : normals_) {
        for (std::size_t j = 0; j < problem_.dim; ++j) {
          const double step = Perturbation::gradient_step * problem_.density(j).scale;
          nodes.push_back(variables_[j][i] + (j == moved ? step : 0));
        }
      }
    }
    const OutputValues values = calls_.round("gradients", std::move(nodes), {}, random_, 0);
    Gradients rows;
    for (const auto& [k, of_output] : varying_) {
      for (std::size_t b = 0; b < count; ++b) {
        std::vector<double>& row = rows.emplace_back(problem_.dim);
        for (std::size_t v = 0; v < normals_.size(); ++v) {
          const double change = values[k][b * normals_.size() + v] - random_.values[k][bases[b]];
          if (std::isfinite(change))
            row[normals_[v]] =
                static_cast<double>(change / of_output.deviation / Perturbation::gradient_step);
        }
      }
    }
    return rows;
  }

  /// The largest share of an output's variance that is lost when only the rotated variables `kept`
  /// of the normal ones vary. It is NaN if the model fails.
  double share_lost(const Reflections& reflections, const std::vector<std::size_t>& kept) {
    const std::size_t count = tuning::turning::tested_points;
    const Columns scratch(1, count);
    rotate(problem_, reflections, Turn::from_model, variables_.values(count), scratch[0]);
    for (const std::size_t j : normals_) {
      if (std::ranges::count(kept, j) == 0)
        std::fill_n(variables_[j], count, problem_.density(j).location);
    }
    std::vector<double> nodes;
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < problem_.dim; ++j) nodes.push_back(variables_[j][i]);
    }
    const OutputValues values =
        calls_.round("directions", std::move(nodes), reflections, random_, 0);
    double worst = 0;
    for (const auto& [k, spread] : varying_) {
      long double lost = 0, whole = 0;
      for (std::size_t i = 0; i < count; ++i) {
        lost += std::pow(static_cast<long double>(values[k][i]) - random_.values[k][i], 2);
        whole += std::pow(random_.values[k][i] - spread.mean, 2);
      }
      if (!(lost / whole <= worst)) worst = static_cast<double>(lost / whole);
    }
    return worst;
  }

 private:
  const Problem& problem_;
  RandomPoints& random_;
  Calls& calls_;
  std::vector<std::size_t> normals_;
  Columns variables_;
  std::vector<std::pair<std::size_t, Spread>> varying_;
};

}  // namespace

Reflections find_rotation(const Problem& problem, const AdaptiveGrid& grid, RandomPoints& random,
                          std::uint64_t budget, Calls& calls) {
  using namespace tuning::turning;
  std::vector<std::size_t> slots = normal_variables(problem);
  const auto allowance = static_cast<std::size_t>(share * static_cast<double>(budget));
  if (problem.rotation == Use::off || slots.size() < 2 || allowance < tested_points) return {};
  RotationTrial trial(problem, random, calls);
  if (!trial.has_something_to_explain()) return {};

  const std::size_t affordable = std::min(allowance / slots.size(), most_gradients);
  Gradients rows = affordable > 0 ? trial.gradients(affordable) : grid.slopes();
  for (std::vector<double>& row : rows) {
    for (std::size_t j = 0; j < problem.dim; ++j)
      row[j] = problem.density(j).is_normal() ? row[j] : 0;
  }
  const std::vector<double> energies = right_singular_pairs(rows).values;
  const auto strong = static_cast<std::size_t>(
      std::ranges::count_if(energies, [&](double e) { return e > least_energy * energies[0]; }));
  if (strong == 0) return {};

  const std::vector<double> importance = grid.importance();
  std::ranges::stable_sort(slots, std::greater(), [&](std::size_t j) { return importance[j]; });
  const std::size_t directions = std::min({strong, slots.size() / 2, most_gradients});
  double lost_unrotated = 0;
  for (const std::size_t j : std::span(slots).subspan(directions)) lost_unrotated += importance[j];
  slots.resize(directions);
  // The variables that matter may be axes already.
  if (!(lost_unrotated > least_energy)) return {};
  Reflections reflections = reflections_onto(rows, slots);
  return trial.share_lost(reflections, slots) < most_remainder * lost_unrotated ? reflections
                                                                                : Reflections{};
}

}  // namespace mobiq
