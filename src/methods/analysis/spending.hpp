// How a stage's calls are shared. The plain points open it, since they show which tails are rare.
// Each rare tail and the posterior then get an aim with an equal share. The rest goes to the plain
// points, or to pick-freeze sampling where the indices gain more from that.
#pragma once

#include "methods/analysis/samples.hpp"

namespace mobiq {

/// What it decides depends on the stage and the samples alone, and not on other statistics that the
/// problem has, so a resumed run that asks for more repeats no call.
void spend_stage(const Problem& problem, const AnalysisStage& stage, AnalysisSamples& samples,
                 Calls& calls);

}  // namespace mobiq
