#pragma once

#include "statistics/parts.hpp"

namespace mobiq {

/// Whether too few terms carry it for their scatter to be believed.
inline bool is_thin(const OutputStatistics& part) { return carrying_terms(part.sums) < 8; }

/// Two levels of an indicator differ at few nodes, or at none, so the replicates may agree by
/// chance. This raises the magnitude and the error of such parts to what the coarser ones predict.
void allow_for_rare_differences(const Problem& problem, std::span<const Series> levels,
                                Parts& parts);

/// Differences are often skewed, and a few hundred of them then tend to miss the large ones, which
/// lowers their mean and their scatter together. This widens the errors of parts with few terms.
void allow_for_skewness(Parts& parts);

}  // namespace mobiq
