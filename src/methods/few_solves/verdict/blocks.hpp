// Independent replicates would each have an eighth of the points, and lose the rate of the whole
// rule. So a run of few solves takes one sequence, and cuts it into 8 to 15 consecutive blocks of
// 2^k points. Each is a randomised net of its own. Their errors mostly cancel in the whole, so
// their scatter overstates its error.
#pragma once

#include <span>

#include "methods/few_solves/tail_rays.hpp"
#include "statistics/error_bar/diagnosis.hpp"

namespace mobiq {

inline constexpr std::size_t least_blocks = 8;

/// The points of a block, if `points` are cut into `least_blocks` or more.
std::size_t block_size(std::size_t points);

/// Treats the blocks of so many random points as the replicates of a run.
class Blocks {
 public:
  Blocks(const Problem& problem, const RandomPoints& random, const TailRays& rays);

  /// The problem, with a replicate for each block.
  const Problem& problem() const { return problem_; }
  std::size_t size() const { return size_; }
  /// The statistics of the outputs as they are, and what the usual checks make of them.
  const Statistics& plain() const { return history_.back(); }
  Diagnosis diagnosis() const { return diagnose(problem_, plan_, history_); }

  /// The `mean_of_sequence` of a value at each point. Any further values are left out.
  long double mean_of(std::span<const double> values) const;
  /// The statistics of an output less a control variate, with `mean_of` as their mean.
  OutputStatistics statistics_of(std::size_t output, std::span<const double> residuals) const;

 private:
  Problem problem_;
  Plan plan_;
  std::size_t points_, size_;
  std::vector<Statistics> history_;
};

}  // namespace mobiq
