// The limit of a sequence whose errors are sums of geometric terms, by Wynn's epsilon algorithm.
#pragma once

#include <cmath>
#include <vector>

namespace mobiq {

struct SequenceLimit {
  long double value = 0;
  /// Infinite if the sequence is too short.
  long double error = HUGE_VALL;
};

/// Later terms may be noisier than earlier ones. So the limit is taken from where the estimates are
/// steadiest, provided that those from later terms do not contradict it. `errors`, if
/// given, are those of the terms, and add to that of a limit that rests on them.
SequenceLimit limit_of_sequence(const std::vector<long double>& sequence,
                                const std::vector<long double>& errors = {});

}  // namespace mobiq
