#pragma once

#include <span>

#include "mobiq/estimation/result.hpp"
#include "statistics/series.hpp"

namespace mobiq {

/// The arrays of a field, by the names that they have in files.
inline constexpr std::array<std::pair<const char*, std::vector<double> FieldEstimate::*>, 4>
    field_arrays{{{"mean", &FieldEstimate::mean},
                  {"mean_error", &FieldEstimate::mean_error},
                  {"variance", &FieldEstimate::variance},
                  {"variance_error", &FieldEstimate::variance_error}}};

/// The mean and variance at each vertex, from the `leading_segments` of each level. The ledger must
/// have at least one for every replicate.
std::vector<FieldEstimate> estimate_fields(const Problem& problem, std::span<const Series> levels,
                                           const Ledger& ledger);

}  // namespace mobiq
