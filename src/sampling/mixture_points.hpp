#pragma once

#include "core/columns.hpp"
#include "mixtures/mixture.hpp"
#include "problem/problem.hpp"
#include "rules/point_set.hpp"

namespace mobiq {

/// The normal scores of `count` points from index `first`, one point after another. If the mixture
/// has several components, the first coordinate of `points` chooses among them.
Vector draw_scores(const PointSet& points, const Mixture& mixture, std::uint64_t first,
                   std::size_t count);

/// Writes the germs that have these scores.
void write_germs(const Problem& problem, std::span<const double> scores, const Columns& germs);

}  // namespace mobiq
