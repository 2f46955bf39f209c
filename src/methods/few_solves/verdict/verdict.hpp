// Which estimate stands for each output, and with what interval.
//
// The estimate is the grid's if that is likely to be the better one and the random points agree
// with it. The interval is centred on the estimate and holds the whole interval of the random
// points. Only with `Job::smooth` may the grid's own bound take its place.
#pragma once

#include "methods/few_solves/adaptive_grid.hpp"
#include "methods/few_solves/verdict/controlled_mean.hpp"
#include "statistics/error_bar/intervals.hpp"

namespace mobiq {

/// What the random points make of a grid's integral of one output.
struct GridVerdict {
  long double integral = 0;
  /// What its error is unlikely to exceed.
  double bound = 0;
  /// Its likely error is the sum of a part that more nodes are forecast to lower, and a part that
  /// it has not foreseen.
  double foreseen_error = 0, unforeseen_error = 0;
  /// The residual that it has not foreseen, in units of the output's scale.
  double unexplained = 0;
  bool vetoed = false;
};

struct OutputVerdict {
  ControlledMean random;
  std::optional<GridVerdict> grid;
  bool estimate_is_the_grids = false, interval_is_the_grids = false;
};

/// Judges all outputs, by the points and the grid as they are now.
class Verdict {
 public:
  /// `grid` is null if there is none, and has the rotation of `random` otherwise.
  Verdict(const Problem& problem, const RandomPoints& random, const RandomPoints& earlier,
          const TailRays& rays, const AdaptiveGrid* grid);

  const Blocks& blocks() const { return blocks_; }
  const Intervals& intervals() const { return intervals_; }
  const std::vector<OutputVerdict>& outputs() const { return outputs_; }
  const std::vector<Total>& totals() const { return totals_; }
  const Diagnosis& diagnosis() const { return diagnosis_; }

 private:
  /// An output at the nodes of the fit and at those of the grid.
  struct Column {
    std::vector<double> random, grid;
  };

  Column linearised(const DerivedOutput& derived, std::size_t output,
                    const std::vector<Column>& columns, Total& total) const;
  long double error_of_tangent(const DerivedOutput& derived, const Linearisation& tangent,
                               MeanOfTerms own, const std::vector<MeanOfTerms>& means) const;
  void judge(const Column& column, const FitNodes& nodes, const AdaptiveGrid* grid, Total& total);
  bool has_resolved(std::size_t output) const;

  Blocks blocks_;
  Intervals intervals_;
  std::vector<OutputVerdict> outputs_;
  std::vector<Total> totals_;
  Diagnosis diagnosis_;
};

}  // namespace mobiq
