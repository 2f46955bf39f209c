#include "methods/few_solves/verdict/blocks.hpp"

#include <algorithm>
#include <bit>

#include "methods/few_solves/verdict/tail_check.hpp"
#include "statistics/error_bar/residuals.hpp"

namespace mobiq {

std::size_t block_size(std::size_t points) {
  return std::bit_floor(std::max<std::size_t>(points / least_blocks, 1));
}

Blocks::Blocks(const Problem& problem, const RandomPoints& random, const TailRays& rays)
    : problem_(problem),
      plan_(random.scheme.plan),
      points_(random.size()),
      size_(block_size(points_)) {
  problem_.replicates = static_cast<unsigned>(points_ / size_);
  history_ = history_of_values(problem_, plan_, random.values, size_);
  for (std::size_t k = 0; k < random.values.size(); ++k)
    history_.back().outputs[k].measured_tail =
        settled_tail(problem, rays.tail_of(k), random.values[k]);
}

long double Blocks::mean_of(std::span<const double> values) const {
  return mean_of_sequence(values.first(points_));
}

OutputStatistics Blocks::statistics_of(std::size_t output,
                                       std::span<const double> residuals) const {
  OutputStatistics statistics = statistics_of_residuals(
      problem_, plan_, residuals.first(points_), size_, plain().outputs[output].measured_tail);
  statistics.mean = mean_of(residuals);
  return statistics;
}

}  // namespace mobiq
