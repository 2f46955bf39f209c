#pragma once

#include "grids/frontier.hpp"
#include "methods/few_solves/calls.hpp"

namespace mobiq {

/// What a grid says of its own error for one output, in the output's units.
struct GridErrors {
  /// The forecast of what it lacks in the integral, and in L2 norm.
  double integral = 0, norm = 0;
  /// The sum of the sizes of its latest surpluses: those of the last half of its nodes that have no
  /// child.
  double latest = 0;
  /// The forecast of what it misses at a corner.
  double at_corner = 0;
  /// What the highest levels of its axes may lack, if their surpluses are small by chance.
  double by_chance = 0;
};

/// A sparse grid in the rotated variables, with the model's values. It is steered by the watched
/// outputs: at each index, by the one whose surplus is largest for its scale.
class AdaptiveGrid {
 public:
  /// How many calls its first round takes: the middle, level 1 of each axis and, if its own error
  /// may become the interval, the corners.
  static std::size_t first_calls(const Problem& problem);

  /// The problem must outlive it. See `Frontier` for `norm_weight`.
  AdaptiveGrid(const Problem& problem, Reflections reflections, double norm_weight);

  const SparseGrid& grid() const { return grid_; }
  const Reflections& reflections() const { return reflections_; }
  /// An output at the grid's nodes, and then at the corners, if it has any.
  std::vector<double> values(std::size_t output) const;
  /// It is of no use if the model has failed at its middle node.
  bool is_usable() const { return !grid_.entries().empty(); }

  /// Chooses indices for at most so many calls, and returns their nodes. The first round
  /// takes `first_calls` instead. Pass the values there to `add` before anything else.
  std::vector<double> next_nodes(std::size_t calls);
  void add(OutputValues values);
  /// Tells it of a residual that it has not foreseen, in units of the scale of an output.
  void set_unexplained(double norm) { unexplained_ = norm; }
  double unexplained() const { return unexplained_; }

  /// By what factor so many more calls are forecast to lower its error.
  double forecast_gain(std::size_t calls);
  GridErrors errors_of(const Surpluses& output) const;

  /// Each variable's share of the variation along the axes. They add up to at most 1.
  std::vector<double> importance() const;
  /// For each watched output, its slope on each axis.
  std::vector<std::vector<double>> slopes() const;

 private:
  Frontier frontier() { return {grid_, sizes_, norm_weight_, unexplained_}; }
  void measure();
  Remainder sum_over_latest(const SurplusSizes& sizes) const;
  double hidden_by_chance(const SurplusSizes& sizes) const;

  const Problem& problem_;
  Reflections reflections_;
  double norm_weight_, unexplained_ = 0;
  SparseGrid grid_;
  OutputValues values_, at_corners_;
  std::vector<MultiIndex> awaited_;

  // These are of the grid as it was last added to.
  SurplusSizes sizes_;
  Remainder remainder_;
  double remainder_at_corner_ = 0;
  std::vector<std::size_t> latest_;
};

}  // namespace mobiq
