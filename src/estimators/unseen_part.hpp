// A sample's interval allows for residuals as large as those that it has seen. Other samples,
// above all those that are aimed at a tail, may find larger ones. With their weights they measure
// what the excess adds to the mean and the variance, which is what the first sample has missed.
#pragma once

#include "estimators/surrogate.hpp"

namespace mobiq {

/// What a statistic may lack: most likely `value`, and from `low` ≤ 0 to `high` ≥ 0.
struct Shortfall {
  long double value = 0, low = 0, high = 0;

  /// Stretches the interval by the range. The estimate follows only as far as the shortfall stands
  /// out from its own error.
  void add_to(Estimate& estimate) const;
};

struct UnseenPart {
  Shortfall of_mean, of_variance;
  /// The variance that the excess adds in some places and takes in others, without the signs.
  Shortfall of_shares;
  /// Whether the mean lacks more than the sample's own residuals allow for.
  bool is_surprise = false;
};

/// `surrogate` was fitted to `seen`, and to none of the `others`.
UnseenPart unseen_part(const Problem& problem, std::size_t output, const WeightedPoints& seen,
                       const Surrogate& surrogate,
                       const std::vector<const WeightedPoints*>& others);

}  // namespace mobiq
