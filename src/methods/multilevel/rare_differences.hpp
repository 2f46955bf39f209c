#pragma once

#include "statistics/parts.hpp"

namespace mobiq {

/// Whether too few terms carry the part for its scatter to be believed.
inline bool is_thin(const OutputStatistics& part) {
  // A count of so many rare events is known to about a third.
  constexpr long double fewest_terms = 8;
  return carrying_terms(part.sums) < fewest_terms;
}

/// Two levels of an indicator differ at few nodes, or at none, so the replicates may agree by
/// chance. This raises the magnitude and the error of such parts to what the coarser ones predict.
void allow_for_rare_differences(const Problem& problem, std::span<const Series> levels,
                                Parts& parts);

/// Differences are often skewed, and a few hundred of them then tend to miss the large ones, which
/// lowers their mean and their scatter together. This multiplies the sampling error of a part that
/// rests on m terms by min(1 + 12 / m, 1.8).
void allow_for_skewness(Parts& parts);

}  // namespace mobiq
