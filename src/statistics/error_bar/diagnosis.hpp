// The checks that a run makes on itself. docs/method.md lists them.
#pragma once

#include <span>

#include "statistics/replicates.hpp"

namespace mobiq {

struct Diagnosis {
  /// Reasons not to trust the estimate or its interval.
  std::vector<std::string> doubts;
  /// Worth knowing, but no reason for distrust.
  std::vector<std::string> remarks;
  /// A check needs a longer history to decide, so a run that has points left should go on.
  bool undecided = false;
  /// The outputs that have doubts of their own.
  std::vector<std::size_t> doubted{};
};

/// Says so if `points` points or the problem's dimension are past what the rule was built for.
std::vector<std::string> remarks_on_rule(const Problem& problem, const Plan& plan,
                                         std::uint64_t points);

/// Judges the last of `history`, in which n doubles from each entry to the next.
Diagnosis diagnose(const Problem& problem, const Plan& plan, std::span<const Statistics> history);

}  // namespace mobiq
