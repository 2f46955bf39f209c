// The ends of the range outside which a weight known by its values is 0.
#pragma once

#include "distributions/by_values/survey.hpp"

namespace mobiq {

/// The lower end for a `side` of -1, and the upper for 1. It is infinite if the weight only dies
/// out. An end that underflow hides, as that of exp(-1/x), is the roundest number that fits.
double find_support_end(const DensityValues& values, const WeightSamples& samples,
                        const Survey& survey, int side);

/// `candidate` if it is written with fewer digits than `x`, and otherwise `x`.
double rounder_of(double x, double candidate);

}  // namespace mobiq
