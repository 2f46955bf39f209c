// A variable as a function of its normal score: the standard normal with the same probability
// below it.
#pragma once

#include "distributions/density.hpp"

namespace mobiq {

/// Replaces normal scores by the values of the variable. The weight must have a finite mass. One
/// that is known only by its values reaches no further than the score 9.
void from_normal_scores(const Density& density, std::span<double> values);

/// Replaces each value of the variable's `Germ` by that of the variable.
void from_germs(const Density& density, Germ germ, std::span<double> values);

struct Moments {
  /// NaN if the tails are too heavy for them.
  double mean, deviation;
};

/// To about six digits. The weight must have a finite mass.
Moments moments_of(const Density& density);

/// The probability that the variable is nearer to an end of its range than a node can be.
double probability_at_ends(const Density& density);

}  // namespace mobiq
