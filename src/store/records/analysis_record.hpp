#pragma once

#include "problem/problem.hpp"
#include "sampling/tasks.hpp"

namespace mobiq {

/// What a resumed analysis needs in order to make the same calls.
struct AnalysisRecord {
  RunOrigin origin;
  std::vector<AnalysisStage> stages{};
  /// The limits of the ordinary run before it, and the summary of that run's plan. A larger budget
  /// goes to the analysis, and so does a tighter tolerance once that has a stage.
  std::uint64_t followed_budget = 0;
  double followed_rel_tol = 0, followed_abs_tol = 0;
  std::vector<std::string> followed_summary{};
};

}  // namespace mobiq
