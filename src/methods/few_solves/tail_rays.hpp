// Few random points say little of a model's tails: they doubt a polynomial, and pass exp(0.6 x²).
// So the model is called on rays from the middle through extreme points, far beyond all of them.
// A ray multiplies the normal scores of its point, which suits bounded variables too.
#pragma once

#include "methods/few_solves/calls.hpp"

namespace mobiq {

/// What the rays say of one output.
struct MeasuredTail {
  /// The ξ for which its distance from its median grows like p^-ξ toward the tail probability p.
  double index = 0;
  /// Whether the rays exceed all random points, whose largest values are then the start of a tail
  /// and not of a peak.
  bool rises = false;
};

class TailRays {
 public:
  /// How many calls the rays of a run with this budget take.
  static std::size_t calls_for(const Problem& problem, std::uint64_t budget);

  TailRays() = default;
  /// Chooses the rays and calls the model on them, in one round with so many `more` random points.
  TailRays(const Problem& problem, RandomPoints& random, std::size_t more, std::uint64_t budget,
           Calls& calls);

  bool empty() const { return nodes_.empty(); }
  /// Two for each ray, one after another, with the rotation of the random points.
  const std::vector<double>& nodes() const { return nodes_; }
  /// At those nodes; NaN where the model failed.
  const OutputValues& values() const { return values_; }

  /// Empty if the model failed on a ray, or if the output has shown only one value.
  std::optional<MeasuredTail> tail_of(std::size_t output) const;
  /// The part of the mean of a residual that lies beyond so many random points, by powers of p
  /// between the `largest` residual there and `residuals`, which are those at the rays' nodes.
  double part_beyond(std::size_t points, double largest, std::span<const double> residuals) const;
  /// If a residual leaps at a far node, the model changes its form somewhere on the way. This is
  /// that residual's part if it starts on all that the points can have missed, and otherwise 0.
  double part_past_kink(std::size_t points, double largest,
                        std::span<const double> residuals) const;

 private:
  /// The probabilities beyond the near and the far nodes. They are exact in one variable, and
  /// otherwise take a ray's point to be as extreme as the number of random points makes likely.
  std::array<double, 2> tails_{};
  /// For each ray, the outputs at its point.
  std::vector<std::vector<double>> at_points_;
  std::vector<double> medians_, nodes_;
  OutputValues values_;
};

}  // namespace mobiq
