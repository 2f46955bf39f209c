// How many digits a model's values have, and what rounding to so few may do to their mean.
#pragma once

#include <cstdint>
#include <span>

#include "mobiq/models/model.hpp"
#include "sums/sums.hpp"

namespace mobiq {

/// The most digits that any of some values needs. It does not depend on their order.
struct Digits {
  /// With this many decimal digits, or bits, a value counts as a full double.
  static constexpr std::int16_t full_decimals = 15, full_bits = 25;
  static constexpr std::int16_t no_place = 999;

  /// Significant decimal digits, up to `full_decimals`.
  std::int16_t decimals = 0;
  /// The lowest power of ten that has a digit, unless the decimals are full.
  std::int16_t last_place = no_place;
  /// Significant bits, up to `full_bits`.
  std::int16_t bits = 0;
  /// 1 if some value cannot be a float that was printed, unless the decimals are full.
  std::int16_t between_floats = 0;

  Digits& operator+=(const Digits& other);
  bool operator==(const Digits&) const = default;
};

/// The values must be finite.
Digits digits_of(std::span<const double> values);

/// A bound on the mean of |rounded value - true value|, or 0 if the values seem exact. `sums` gives
/// their range, and `magnitude` is the mean of their absolute values.
long double rounding_bound(Digits digits, Answers answers, const TermSums& sums,
                           long double magnitude);

}  // namespace mobiq
