// Whether a job is an analysis, and what that changes in its problem.
#pragma once

#include "problem/problem.hpp"

namespace mobiq {

/// `earlier` is what the file of a resumed run has; a fresh run has none. Throws InputError.
AnalysisKind analysis_kind(const Job& job, const Model& model,
                           const std::optional<RunOrigin>& earlier);

/// Makes the model give the quantities behind its own thresholds, and returns the events that take
/// their place.
std::vector<Event> lift_thresholds(Model& model);

/// Sets the most calls of the problem's analysis, and whether it keeps its samples. Throws
/// InputError if the problem is past the limits of an analysis.
void settle_analysis(Problem& problem, const Job& job);

}  // namespace mobiq
