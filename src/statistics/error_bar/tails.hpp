// How heavy the tail of an output's terms is, judged by the largest term of each replicate and by
// the poles that the pilot found.
#pragma once

#include <span>

#include "statistics/replicates.hpp"

namespace mobiq {

struct TailIndex {
  /// The ξ for which the largest of n terms grows like n^ξ. The terms have a finite variance if
  /// ξ < 1/2, and a finite mean if ξ < 1.
  long double value = 0;
  /// The standard error of `value`, as a share of it.
  long double relative_error = 0;
  /// The same without the limit that the last few doublings set, which luck can make too low.
  long double long_run_value = 0;
  /// Whether it is measured directly, as the pilot does with the order of a pole.
  bool of_a_pole = false;

  /// Whether the variance is infinite, as far as the estimate can tell.
  bool is_heavy() const;
};

/// The index of one output at the last entry of `history`, in which n doubles from each entry to
/// the next.
TailIndex tail_index(const Plan& plan, std::span<const Statistics> history, std::size_t output);

}  // namespace mobiq
