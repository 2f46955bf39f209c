#pragma once

#include <string>
#include <vector>

#include "distributions/by_values/samples.hpp"

namespace mobiq {

/// Where a weight known only by its values has its mass, as far as its samples show.
struct Survey {
  /// The edges ascend and bracket every peak. The weight has died out beyond them.
  std::vector<double> edges;
  /// These two are rough, since they come from the trapezoidal rule on the samples.
  double mass = 0;
  double median = 0;
  /// Whether the tails have a finite mass.
  bool integrable = false;

  void add_edge(double x);
};

/// Throws InputError if the weight is nowhere positive, or negative, NaN or infinite where it
/// matters. Beyond where it has died out it may be NaN, as exp(-x) / (1 + exp(-x))^2 is.
Survey survey_weight(const WeightSamples& samples, const std::string& description);

/// Throws InputError unless `value`, the weight at `x`, is finite and not negative.
void check_weight_value(const std::string& description, double x, double value);

/// Throws the InputError of a weight whose values are denormal where they matter.
[[noreturn]] void refuse_denormal_weight(const std::string& description);

}  // namespace mobiq
