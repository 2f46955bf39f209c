// The functions that laws need from Boost.Math, whose headers are slow to compile.
#pragma once

namespace mobiq {

/// The probability above z, of a standard normal.
long double normal_tail(long double z);

/// The normal score of a point with this probability above it.
long double normal_score_above(long double tail);

/// The regularised incomplete gamma function: the probability below or above x, for the scale 1.
long double gamma_tail(long double shape, long double x, bool upper);
long double gamma_log_density(long double shape, long double x);

/// The probability below x, of the beta distribution on (0, 1). `rest` is 1 - x, which the caller
/// knows better where it is small.
long double beta_lower_tail(long double a, long double b, long double x, long double rest);

/// The logarithm of the gamma function.
long double log_gamma_function(long double x);

}  // namespace mobiq
