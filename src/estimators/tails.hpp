// The distribution function of an output, and its inverse. There are up to three estimates, of
// which the one with the narrowest interval stands:
//
//  - the weighted share of the points that are past the threshold;
//  - the surrogate's probability, from many more points, plus the share on which the two disagree;
//  - the surrogate's probability alone, between thresholds that are moved by its largest residual.
#pragma once

#include "estimators/surrogate.hpp"

namespace mobiq {

/// A surrogate alone may give the interval only if the calls are expected to hit the tail so often.
inline constexpr double fewest_hits_for_band = 2.5;

/// The lower tail of `sign` times an output: either where that is at most `level`, or the part that
/// has a given `probability`.
struct Tail {
  std::size_t output = 0;
  double sign = 1;
  std::optional<double> level{};
  double probability = 0;
};

class TailEstimator {
 public:
  /// The problem and the points must outlive it.
  TailEstimator(const Problem& problem, std::size_t output, double sign,
                const WeightedPoints& points);

  /// `dense` are many more points of the same distribution, without values, and must outlive this.
  void use_surrogate(const Surrogate& surrogate, const WeightedPoints& dense,
                     const ChosenPoints& chosen);

  /// The tail's probability if it has a level, and otherwise its level.
  Estimate estimate(const Tail& tail) const;

 private:
  enum class Way { counted, controlled };
  /// A step function that rises by `rise` at each level, in rising order of those.
  struct Step {
    double level, rise;
  };

  /// The best of the three estimates, for the values as the model gave them.
  Estimate of_rounded_values(const Tail& tail) const;
  Estimate probability(double level, Way way) const;
  Estimate quantile(double probability, Way way) const;
  Estimate surrogate_probability(double level) const;
  Estimate banded_probability(double level) const;
  Estimate banded_quantile(double probability) const;
  std::optional<double> largest_residual(double level, double probability) const;
  double expected_hits(double level, double probability) const;
  double weight_near(double level) const;
  std::vector<Step> steps(double of_values, double of_surrogate, double of_dense) const;

  const Problem& problem_;
  std::size_t output_;
  double sign_;
  const WeightedPoints& points_;
  const WeightedPoints* dense_ = nullptr;
  /// All are multiplied by the sign.
  Vector values_, predicted_, at_dense_, chosen_values_, chosen_predicted_, chosen_rarities_;
};

}  // namespace mobiq
