#include "statistics/replicates.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "maps/node_map.hpp"

namespace mobiq {
namespace {

/// A bound on a bias enters the standard error divided by this, the least half width of a 95%
/// interval, so that such an interval holds all of the bias.
constexpr long double errors_in_a_bound = 1.96L;

/// A rotation rounds a node several times, where a map alone rounds it about once.
constexpr int roundings_of_a_rotation = 6;

OutputStatistics output_statistics(const Problem& problem, const Plan& plan,
                                   const std::vector<std::uint64_t>& nodes,
                                   const std::vector<Tally>& tallies, std::size_t output) {
  OutputStatistics result;
  BinnedSum all_weights;
  Digits digits;
  for (std::size_t r = 0; r < tallies.size(); ++r) {
    const Tally& tally = tallies[r];
    const TermSums& sums = tally.outputs[output];
    const long double divisor = plan.normalise ? tally.weights.sum.value() : nodes[r];
    result.replicates.push_back(divisor > 0 ? sums.sum.value() / divisor : 0);
    result.sums += sums;
    all_weights += tally.weights.sum;
    if (output < tally.digits.size()) digits += tally.digits[output];
    if (sums.largest > 0)
      result.log_largest.push_back(std::log(static_cast<long double>(sums.largest)));
  }
  result.summarise_replicates();
  result.magnitude =
      result.sums.magnitude.value() / std::accumulate(nodes.begin(), nodes.end(), 0.0L);
  // The ratio of the pooled sums has a far smaller bias than the mean of the ratios.
  if (plan.normalise && all_weights.value() > 0) {
    result.ratio_bias = result.mean - result.sums.sum.value() / all_weights.value();
  }
  // Errors in single terms average out, but rounded constants, one or more for each variable,
  // tilt all terms alike.
  long double relative = 0x1p-52L * (1 + std::sqrt(static_cast<long double>(problem.dim)));
  // Far out, a weight is the exponential of a large number, and a rotation moves that too.
  relative += 0x1p-53L *
              std::abs(std::log(static_cast<long double>(result.sums.weight_of_largest))) *
              (plan.reflections.empty() ? 1 : roundings_of_a_rotation);
  // A table gives a variable from its germ to within a few last bits.
  if (!problem.germs.empty()) relative += 0x1p-50L;
  for (const Weight& weight : problem.weights) relative += weight.density().relative_mass_error;
  result.rounding_error = relative * std::max(result.magnitude, std::abs(result.mean));
  // Against an infinite mass only the relative size of the last digit has a meaning.
  const long double size =
      problem.integrable() ? result.magnitude : std::max(-result.sums.low, result.sums.high);
  if (size > 0) {
    result.digits_bound =
        rounding_bound(digits, problem.answers, result.sums, size) * result.magnitude / size;
  }
  if (output < plan.end_errors.size())
    result.end_bound = std::min<long double>(plan.end_errors[output], result.magnitude);
  return result;
}

/// Complex arithmetic rounds each part relative to the modulus.
void share_rounding(const Problem& problem, std::vector<OutputStatistics>& outputs) {
  for (std::size_t k = 0; k < outputs.size(); ++k) {
    if (const auto other = problem.other_part(k))
      outputs[k].rounding_error =
          std::max(outputs[k].rounding_error, outputs[*other].rounding_error);
  }
}

}  // namespace

Spread spread_of(const std::vector<long double>& values) {
  // Summing differences keeps the mean of equal values exact.
  long double offset = 0;
  for (const long double value : values) offset += value - values[0];
  Spread spread{values[0] + offset / values.size(), 0};
  for (const long double value : values)
    spread.deviation += (value - spread.mean) * (value - spread.mean);
  if (values.size() > 1) spread.deviation = std::sqrt(spread.deviation / (values.size() - 1));
  return spread;
}

void OutputStatistics::summarise_replicates() {
  const Spread spread = spread_of(replicates);
  mean = spread.mean;
  scatter = spread.deviation / std::sqrt(static_cast<long double>(replicates.size()));
  sampling_error = std::max({scatter * widening, jump_error, missed_part});
}

long double OutputStatistics::lasting_error() const {
  return rounding_error + (digits_bound + end_bound) / errors_in_a_bound;
}

long double OutputStatistics::std_error() const {
  return std::sqrt(sampling_error * sampling_error + rounding_error * rounding_error +
                   ratio_bias * ratio_bias) +
         (digits_bound + end_bound) / errors_in_a_bound;
}

Statistics statistics_of(const Problem& problem, const Plan& plan, std::uint64_t points,
                         const std::vector<std::uint64_t>& nodes,
                         const std::vector<Tally>& tallies) {
  Statistics statistics;
  statistics.points = points;
  std::vector<long double> mean_weights;
  for (std::size_t r = 0; r < tallies.size(); ++r) {
    mean_weights.push_back(tallies[r].weights.sum.value() / nodes[r]);
    statistics.weights += tallies[r].weights;
    statistics.nodes += nodes[r];
  }
  statistics.mean_weight = spread_of(mean_weights);
  for (std::size_t k = 0; k < problem.outputs.size(); ++k)
    statistics.outputs.push_back(output_statistics(problem, plan, nodes, tallies, k));
  share_rounding(problem, statistics.outputs);
  return statistics;
}

long double carrying_terms(const TermSums& sums) {
  return sums.largest > 0 ? sums.magnitude.value() / sums.largest : 0;
}

long double total_mass(const Problem& problem) {
  long double mass = 1;
  for (const Weight& weight : problem.weights) mass *= weight.density().mass;
  return mass;
}

std::size_t mobius_coordinates(const Plan& plan) {
  return std::count_if(plan.maps.begin(), plan.maps.end(), is_mobius);
}

bool is_weighted(const Plan& plan, const Problem& problem) {
  return std::any_of(plan.maps.begin(), plan.maps.end(), [&](const CoordinateMap& map) {
    return is_weighted(map, problem.density(map.variable));
  });
}

}  // namespace mobiq
