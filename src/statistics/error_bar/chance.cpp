#include "statistics/error_bar/chance.hpp"

#include <algorithm>
#include <cmath>

#include "statistics/error_bar/tails.hpp"

namespace mobiq {
namespace {

/// Each doubling has an even chance to show a hidden jump, so that one rarely stays hidden longer.
constexpr std::size_t longest_silence = 7;

/// One output at each n so far.
class OutputHistory {
 public:
  OutputHistory(std::span<const Statistics> history, std::size_t output)
      : history_(history), output_(output) {}

  std::size_t size() const { return history_.size(); }
  /// `age` counts doublings back from the last n.
  const OutputStatistics& at(std::size_t age) const { return entry(age).outputs[output_]; }
  long double scatter(std::size_t age) const { return at(age).scatter; }
  std::uint64_t points(std::size_t age) const { return entry(age).points; }

 private:
  const Statistics& entry(std::size_t age) const { return history_[size() - 1 - age]; }

  std::span<const Statistics> history_;
  std::size_t output_;
};

/// Returns the scatter that the earlier n predict, over the one that was found. A fall that is
/// faster than the trend may be luck, or may be the start of fast convergence, so this is limited.
long double widening_for_trend(const OutputHistory& history) {
  constexpr long double most = 2;
  // Where the history is too short to show a rate, the error is taken to halve with each doubling.
  constexpr long double usual_fall = 2;
  constexpr std::size_t longest_trend = 3;
  if (history.size() < 2 || history.scatter(0) == 0) return 1;
  const std::size_t doublings = std::min(history.size() - 2, longest_trend);
  const long double before = history.scatter(1);
  if (before == 0) return 1;
  const long double fall = std::pow(usual_fall * history.scatter(1 + doublings) / before,
                                    1.0L / static_cast<long double>(doublings + 1));
  return std::clamp(before / std::max(fall, 1.0L) / history.scatter(0), 1.0L, most);
}

/// Student's interval assumes normal replicates. Where a few hits or outliers make up the scatter,
/// the mean is farther from the truth than that allows. A single outlier doubles the error.
long double widening_for_skewness(const OutputStatistics& now) {
  constexpr long double per_skewness = 0.3L;
  long double squares = 0, cubes = 0;
  for (const long double value : now.replicates) {
    const long double deviation = now.scatter > 0 ? (value - now.mean) / now.scatter : 0;
    squares += deviation * deviation;
    cubes += deviation * deviation * deviation;
  }
  if (squares == 0) return 1;
  // The skewness is scaled to what it does to the mean of 16 replicates.
  constexpr long double root_of_16 = 4;
  return 1 + per_skewness * root_of_16 * std::abs(cubes) / std::pow(squares, 1.5L);
}

/// Replicates that all miss the far tail show neither its mass nor its skewness. So the part of
/// the scatter that is due to the largest terms is multiplied by 1 + 3 ξ / (1 - ξ), which keeps the
/// coverage for Pareto's law with the index ξ.
long double widening_for_tail(const OutputHistory& history, TailIndex index) {
  constexpr long double per_odds = 3, highest_index = 0.8L;
  const OutputStatistics& now = history.at(0);
  if (index.value == 0 || now.scatter == 0) return 1;
  std::vector<long double> largest;
  for (const long double logarithm : now.log_largest) largest.push_back(std::exp(logarithm));
  const long double scatter_of_largest =
      spread_of(largest).deviation / history.points(0) / std::sqrt(now.replicates.size());
  const long double share = std::min(scatter_of_largest / now.scatter, 1.0L);
  const long double xi = std::min(index.value * (1 + index.relative_error), highest_index);
  const long double factor = 1 + per_odds * xi / (1 - xi);
  return std::sqrt(1 + (factor * factor - 1) * share * share);
}

/// A jump J gives each replicate one of two errors, J / n apart. One of them can be so rare that no
/// replicate has it. At the n before, the two were then equally likely, so the scatter has
/// collapsed from J / 2n. This returns that J, unless the history rules a jump out.
long double jump_from_history(const OutputHistory& history, bool weighted,
                              std::uint64_t transect_points) {
  // No rule of first or second order gains this much in one doubling.
  constexpr long double collapse = 12;
  const OutputStatistics& now = history.at(0);
  const bool at_rounding = now.scatter < now.rounding_error;
  // The slope of the weights gives a jump a scatter of the second order.
  if (now.sums.low == now.sums.high || (weighted && at_rounding)) return 0;
  for (std::size_t age = 1; age < history.size() && age <= longest_silence; ++age) {
    // The pilot's transect has seen any jump that so few points can.
    if (2 * history.points(age) <= transect_points) return 0;
    if (history.scatter(age - 1) * collapse >= history.scatter(age)) continue;
    // Before a jump hides, its scatter falls no faster than 1 / n; a smooth integrand's does.
    constexpr long double fastest_fall = 4;
    if (age + 1 < history.size() && history.scatter(age + 1) > fastest_fall * history.scatter(age))
      return 0;
    return 2 * history.scatter(age) * std::sqrt(now.replicates.size()) * history.points(age);
  }
  return 0;
}

/// Whether the replicates have agreed to rounding throughout a history too short to rule out a
/// jump.
bool is_silent_from_the_start(const OutputHistory& history) {
  if (history.size() > longest_silence) return false;
  for (std::size_t age = 0; age < history.size(); ++age) {
    if (history.scatter(age) > history.at(age).rounding_error) return false;
  }
  return history.at(0).sums.high > history.at(0).sums.low;
}

/// The largest jump in the terms of an output that the replicates might hide.
long double largest_jump(const Problem& problem, const Plan& plan, const OutputHistory& history,
                         std::size_t output) {
  // A random number of nodes, or a second weighted coordinate, spreads a jump's errors out.
  if (problem.randomised) return 0;
  const bool measured = output < plan.jumps.size() && !problem.plan;
  const long double found = output < plan.jumps.size() ? plan.jumps[output] : 0;
  if (mobius_coordinates(plan) > 1) return found;
  const bool weighted = is_weighted(plan, problem);
  if (!measured && !weighted && is_silent_from_the_start(history))
    return std::max<long double>(found, history.at(0).sums.high - history.at(0).sums.low);
  return std::max(found, jump_from_history(history, weighted, measured ? plan.transect_points : 0));
}

long double missed_part(const Plan& plan, const OutputStatistics& now, std::size_t output) {
  // Terms up to this much larger than the largest are of a kind that the scatter has seen.
  constexpr double beyond = 2;
  double part = 0;
  if (output >= plan.large_terms.size()) return part;
  for (const LargeTerms& terms : plan.large_terms[output]) {
    if (terms.size > beyond * now.sums.largest) part = std::max(part, terms.part);
  }
  return part;
}

}  // namespace

void allow_for_chance(const Problem& problem, const Plan& plan, std::span<Statistics> history) {
  Statistics& now = history.back();
  for (std::size_t k = 0; k < now.outputs.size(); ++k) {
    OutputStatistics& output = now.outputs[k];
    const OutputHistory past(history, k);
    output.widening = std::max({widening_for_trend(past), widening_for_skewness(output),
                                widening_for_tail(past, tail_index(plan, history, k))});
    // The half width of a 95% interval is about two standard errors.
    output.jump_error = rule_of_three / 2 * largest_jump(problem, plan, past, k) / now.nodes;
    output.missed_part = missed_part(plan, output, k);
    output.summarise_replicates();
  }
}

}  // namespace mobiq
