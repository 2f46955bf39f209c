#include "statistics/error_bar/tails.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace mobiq {
namespace {

/// The deviation of the logarithm of the largest term is ξ for a pole on an even grid, and 1.28 ξ
/// for independent terms.
constexpr long double log_deviation_per_index = 1.15L;
/// Relative standard errors of the two estimates, times the root of the number of replicates. That
/// of the growth is for one doubling, and falls in proportion to their number.
constexpr long double noise_of_deviation = 1.1L, noise_of_growth = 2.2L;
/// Longer ago than this many doublings, the terms may have behaved differently.
constexpr std::size_t long_baseline = 8;
/// A peak that has been resolved stops growing. So the growth over the last few doublings, with a
/// margin for its noise, limits the estimate.
constexpr std::size_t short_baseline = 3;
constexpr long double short_margin = 0.15L;
/// The spread of fewer largest terms says nothing.
constexpr std::size_t fewest_largest_terms = 4;

TailIndex index_of_largest_terms(std::span<const Statistics> history, std::size_t output) {
  const auto& latest = history.back().outputs[output].log_largest;
  if (latest.size() < fewest_largest_terms) return {};
  const auto earlier = [&](std::size_t doublings) -> const std::vector<long double>& {
    return history[history.size() - 1 - doublings].outputs[output].log_largest;
  };
  const Spread now = spread_of(latest);
  const auto growth_over = [&](std::size_t doublings) {
    return (now.mean - spread_of(earlier(doublings)).mean) /
           (doublings * std::numbers::ln2_v<long double>);
  };
  // The baseline ends where a replicate had found no term yet.
  std::size_t doublings = 0;
  while (doublings < std::min(history.size() - 1, long_baseline) &&
         earlier(doublings + 1).size() == latest.size())
    ++doublings;

  const long double deviation_weight = 1 / (noise_of_deviation * noise_of_deviation);
  const long double growth_weight = std::pow(doublings / noise_of_growth, 2);
  const long double weight = deviation_weight + growth_weight;
  long double value = deviation_weight * now.deviation / log_deviation_per_index;
  if (doublings > 0) value += growth_weight * growth_over(doublings);
  value /= weight;
  const long double long_run = std::max(value, 0.0L);
  if (doublings > short_baseline)
    value = std::min(value, growth_over(short_baseline) + short_margin);
  return {std::max(value, 0.0L), 1 / std::sqrt(weight * latest.size()), long_run};
}

}  // namespace

bool TailIndex::is_heavy() const {
  // A noisy estimate must be clearly above 1/2, since the interval allows for an index near it. A
  // pole's order is known well enough to doubt every one that may reach 1/2.
  constexpr long double standard_errors = 1.5L;
  return value > 0.5L * (1 + (of_a_pole ? -1 : 1) * standard_errors * relative_error);
}

TailIndex tail_index(const Plan& plan, std::span<const Statistics> history, std::size_t output) {
  // The pilot measures the order of a pole to about this share.
  constexpr long double error_of_order = 0.03L;
  if (const auto measured = history.back().outputs[output].measured_tail)
    return {*measured, error_of_order, *measured, true};
  const TailIndex seen = index_of_largest_terms(history, output);
  // The replicates understate the index in just those runs that they get most wrong.
  const long double order = output < plan.pole_orders.size() ? plan.pole_orders[output] : 0;
  // Only in one variable does the pilot's line pass every pole.
  const long double allowed_shortfall = plan.maps.size() == 1 ? 2 * seen.relative_error : 0;
  return order > 0 && order >= seen.value * (1 - allowed_shortfall)
             ? TailIndex{order, error_of_order, order, true}
             : seen;
}

}  // namespace mobiq
