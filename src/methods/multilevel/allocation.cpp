#include "methods/multilevel/allocation.hpp"

#include <algorithm>
#include <optional>

namespace mobiq {
namespace {

/// A doubling is taken to divide a variance by this. Monte Carlo divides it by 2, and a rule whose
/// error falls like 1/n by 4.
constexpr long double gain_of_a_doubling = 3;

std::optional<std::size_t> best_to_double(const std::vector<LevelState>& levels,
                                          const std::vector<long double>& allowed) {
  std::vector<long double> gains(levels.size());
  for (std::size_t k = 0; k < allowed.size(); ++k) {
    long double sum = 0, fixed = 0;
    for (const LevelState& level : levels) {
      sum += level.variances[k];
      if (level.doublings_left == 0) fixed += level.variances[k];
    }
    const long double goal = fixed < allowed[k] ? allowed[k] : 2 * fixed;
    if (sum <= goal) continue;
    for (std::size_t l = 0; l < levels.size(); ++l) {
      if (levels[l].doublings_left > 0)
        gains[l] += levels[l].variances[k] / (goal > 0 ? goal : sum) / levels[l].cost;
    }
  }
  const auto best = std::max_element(gains.begin(), gains.end());
  if (!(*best > 0)) return std::nullopt;
  return best - gains.begin();
}

}  // namespace

Allocation allocate(std::vector<LevelState> levels, const std::vector<long double>& allowed) {
  Allocation allocation{std::vector<std::size_t>(levels.size())};
  while (const auto best = best_to_double(levels, allowed)) {
    LevelState& level = levels[*best];
    ++allocation.doublings[*best];
    allocation.cost += level.cost;
    level.cost *= 2;
    --level.doublings_left;
    for (long double& variance : level.variances) variance /= gain_of_a_doubling;
  }
  return allocation;
}

}  // namespace mobiq
