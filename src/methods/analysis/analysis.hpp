// The method for the statistics of `Requests`. It spends in *stages*, each a budget for all calls
// so far, on the statistics that are still short of their tolerance. A run without one has a single
// stage, and a larger budget adds another. The stages are part of the checkpoint, so a resumed run
// draws the same points, and may ask for further statistics of them.
#pragma once

#include "methods/analysis/kept_calls.hpp"
#include "mobiq/estimation/result.hpp"

namespace mobiq {

/// The ordinary run that an analysis follows.
struct FollowedRun {
  Result result;
  KeptCalls calls;
  /// Its budget, which the analysis's may exceed; 0 if it had none.
  std::uint64_t budget = 0;
};

/// Goes through `stages`, and appends further ones before it spends them if it `may_call` the
/// model. It keeps `result` up to date, and `cost` counts all calls.
void run_analysis(const Problem& problem, std::optional<FollowedRun> followed, bool may_call,
                  std::vector<AnalysisStage>& stages, Executor& executor, PilotCost& cost,
                  Result& result);

}  // namespace mobiq
