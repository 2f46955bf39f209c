#include "methods/multilevel/rare_differences.hpp"

#include <algorithm>
#include <cmath>

#include "methods/multilevel/discretisation.hpp"
#include "statistics/error_bar/chance.hpp"

namespace mobiq {

void allow_for_rare_differences(const Problem& problem, std::span<const Series> levels,
                                Parts& parts) {
  const long double fastest = std::exp2(-problem.level_order);
  // Without this limit, one noisy ratio would predict for ever that the levels do not converge.
  constexpr long double slowest_predicted = 0.7L;
  const long double slowest = std::max(fastest, slowest_predicted);
  // A level that falls this much faster than the order allows has missed its large differences.
  constexpr long double collapse = 8;
  // `sums.largest` is in the wrong units for a derived output, so this goes by its magnitude.
  const auto largest_term = [&](std::size_t level) {
    const long double terms = carrying_terms(parts[level].sums);
    return terms > 0 ? parts[level].magnitude * levels[level].points() * problem.replicates / terms
                     : 0;
  };
  // Level 0 cannot be extrapolated, so the first correction is then of another order than the rest.
  const std::size_t first_with_a_rate = problem.extrapolate ? 3 : 2;
  long double jump = largest_term(0), ratio = std::max(fastest, first_order_ratio);
  for (std::size_t level = 1; level < parts.size(); ++level) {
    OutputStatistics& part = parts[level];
    const long double before = parts[level - 1].magnitude;
    const auto nodes = static_cast<long double>(levels[level].points() * problem.replicates);
    const bool collapsed =
        level >= first_with_a_rate && part.magnitude < fastest * before / collapse;
    if (part.sums.largest > 0 && !collapsed) jump = largest_term(level);
    if (!is_thin(part) && !collapsed) {
      if (level >= first_with_a_rate && before > 0)
        ratio = std::clamp(part.magnitude / before, fastest, slowest);
      continue;
    }
    // With as many points as the coarsest level and no difference, the levels are taken to agree.
    const long double unseen = levels[1].points() < levels[0].points() ? jump / nodes : 0;
    const long double predicted = level > 1 ? ratio * before : unseen;
    // The nodes would have met more terms if there were over twice those seen, and three jumps
    // more.
    part.magnitude =
        std::clamp(predicted, part.magnitude, 2 * part.magnitude + rule_of_three * jump / nodes);
    part.sampling_error = std::max(
        part.sampling_error, std::min(part.magnitude, std::sqrt(part.magnitude * jump / nodes)));
  }
}

void allow_for_skewness(Parts& parts) {
  // These are chosen so that intervals for the variance of a lognormal quantity cover over 90% of
  // the time.
  constexpr long double telling_terms = 12, most = 1.8;
  for (OutputStatistics& part : parts) {
    const long double terms = carrying_terms(part.sums);
    if (terms > 0) part.sampling_error *= std::min(1 + telling_terms / terms, most);
  }
}

}  // namespace mobiq
