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

/// In the model, each net of s points differs from the net of 2s that holds it by an independent
/// amount of variance 1/s². So the mean of a net is known if both halves are, and otherwise is the
/// generalised least-squares fit to the first half and to what is known of the second.
long double Blocks::mean_of(std::span<const double> values) const {
  std::optional<long double> mean;
  long double variance = 0;
  std::size_t end = points_;
  for (std::size_t size = 1; end > 0; size *= 2) {
    const long double step = 1 / (static_cast<long double>(size) * size);
    if ((points_ & size) == 0) {
      variance += step;
      continue;
    }
    end -= size;
    const long double first_half = sums_of(values.subspan(end, size)).sum.value() / size;
    const long double weight = mean ? 2 * step / (4 * step + variance) : 0;
    variance = mean ? step * variance / (4 * step + variance) : step;
    mean = first_half + weight * (mean.value_or(0) - first_half);
  }
  return mean.value_or(0);
}

OutputStatistics Blocks::statistics_of(std::size_t output,
                                       std::span<const double> residuals) const {
  OutputStatistics statistics = statistics_of_residuals(
      problem_, plan_, residuals.first(points_), size_, plain().outputs[output].measured_tail);
  statistics.mean = mean_of(residuals);
  return statistics;
}

}  // namespace mobiq
