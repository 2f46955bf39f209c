#include "methods/budget.hpp"

#include <algorithm>
#include <bit>

#include "planning/tuning.hpp"

namespace mobiq {
namespace {

/// Student's 95% quantile is 21% above the normal one for 8 replicates, and grows fast with fewer.
constexpr std::uint64_t least_replicates = 8;
/// At most one call in so many is left over. Halving n would lose more than they could gain.
constexpr std::uint64_t calls_per_unused = 16;

Problem sized(Problem problem, std::uint64_t calls, std::uint64_t least_points,
              std::uint64_t stored_replicates) {
  const std::uint64_t fewest = std::max(least_replicates, stored_replicates);
  std::uint64_t points =
      std::min(problem.points, std::bit_floor(std::max<std::uint64_t>(calls / fewest, 1)));
  while (points > least_points && calls % points * calls_per_unused > calls) points /= 2;
  problem.points = points;
  problem.replicates =
      static_cast<unsigned>(std::min<std::uint64_t>(calls / points, max_replicates));
  return problem;
}

}  // namespace

Problem sized_for_pilot(Problem problem, std::uint64_t spent) {
  if (problem.budget == 0) return problem;
  constexpr std::uint64_t run = tuning::pilot::run_per_pilot;
  const std::uint64_t calls = (problem.budget - spent) / (run + 1) * run;
  return sized(std::move(problem), calls, 1, 0);
}

Problem sized_for_run(Problem problem, std::uint64_t spent, const Ledger& ledger) {
  if (problem.budget == 0) return problem;
  const auto [points, replicates] = extent_of_run(ledger);
  const std::uint64_t calls = problem.budget - spent;
  return sized(std::move(problem), calls, points, replicates);
}

}  // namespace mobiq
