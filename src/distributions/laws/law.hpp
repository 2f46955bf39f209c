// A law is a probability distribution given by scalar formulas for its density and its two tails.
// Quantiles, moments, polynomials and truncation all follow from those.
#pragma once

#include <functional>
#include <optional>

#include "distributions/density.hpp"

namespace mobiq {

struct Law {
  /// Both are called only strictly between the ends.
  std::function<long double(long double x)> log_density;
  /// The probability above or below x, to full relative precision however small it is.
  std::function<long double(long double x, bool upper)> tail;
  SupportEnd low{-HUGE_VAL}, high{HUGE_VAL};
  /// Where the density has a kink, if it has one.
  std::optional<double> kink{};
  /// Whether models are likely to be smoother in the probability below x than in x.
  bool prefers_probability = false;

  /// `tail`, for any x.
  long double beyond(long double x, bool upper) const;
};

/// The law between `low` and `high`, normalised. Throws InputError if it has no mass there.
Law truncated(const Law& law, double low, double high);

/// The x between `least` and `most` that has the probability `tail` beyond it, or the nearer of
/// those two if there is none.
long double invert_tail(const Law& law, long double tail, bool upper, double least, double most);

}  // namespace mobiq
