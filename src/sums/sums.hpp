// Sums whose bits do not depend on the order or the grouping of their terms, after Demmel and
// Nguyen's binned summation (IEEE Trans. Computers 64, 2015).
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "mobiq/core/batch.hpp"

namespace mobiq {

/// Every term is cut into digits in base 2^48, at places that are the same for all terms. The sum
/// keeps the three places from the largest term's first digit down, as exact integers. So each
/// term counts to within 2^-96 of the largest, for up to 2^64 terms.
struct BinnedSum {
  static constexpr int digit_bits = 48;
  static constexpr int places = 3;
  static constexpr int lowest_top = -21;

  /// `digits[k]` counts units of 2^(48 (top - k)).
  std::array<__int128_t, places> digits{};
  std::int64_t top = lowest_top;

  BinnedSum& operator+=(const BinnedSum& other);
  long double value() const;
  bool operator==(const BinnedSum&) const = default;
};

/// What a run keeps of the terms f w of one output, none of which depends on their order.
struct TermSums {
  /// Of the terms less the control variate, if there is one.
  BinnedSum sum;
  /// Of |f w|.
  BinnedSum magnitude;
  double largest = 0;
  /// The least weight of a node that has the largest term.
  double weight_of_largest = 1;
  /// The largest |f w| among the nodes whose weight is close to the cut-off.
  double largest_on_fringe = 0;
  /// The range of f.
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  TermSums& operator+=(const TermSums& other);
  bool operator==(const TermSums&) const = default;
};

/// The kernels take so many terms at a time.
inline constexpr std::size_t max_batch = 1024;

struct Terms {
  const double* values = nullptr;
  /// May be null.
  const double* control = nullptr;
  const double* weights = nullptr;
  /// The arrays have room for `padded(count)` values.
  std::size_t count = 0;
  /// Lower weights are on the fringe.
  double fringe_weight = 0;
};

/// Returns false, having added nothing, if a term is not finite.
bool add_terms(const Terms& terms, TermSums& sums);

/// Sets `sums[2 k]` to the weighted sum of column k of `values` and `sums[2 k + 1]` to that of its
/// squares, each less the same of `subtracted` if that has columns. Returns the first column with a
/// term that is not finite, or else their number.
std::size_t sum_columns(Nodes values, Nodes subtracted, const double* weights, BinnedSum* sums);

}  // namespace mobiq
