#include "methods/multilevel/multilevel.hpp"

#include "methods/multilevel/refinement.hpp"
#include "statistics/fields.hpp"

namespace mobiq {
namespace {

void record_levels(const Problem& problem, const LevelHierarchy& hierarchy,
                   const Assessment& assessment, Result& result) {
  const std::span<const Series> levels = hierarchy.levels();
  const Intervals& intervals = assessment.intervals();
  count_work(levels, hierarchy.other_work(), result);
  intervals.record(assessment.totals(), levels[0].history().back().nodes, assessment.diagnosis(),
                   result);
  result.levels.clear();
  for (std::size_t l = 0; l < levels.size(); ++l) {
    LevelEstimate level{
        problem.levels[l].name, levels[l].points(), levels[l].busy_seconds(), {}, {}};
    for (const Parts& parts : assessment.parts()) {
      level.estimates.push_back(intervals.scaled(parts[l].mean));
      level.std_errors.push_back(intervals.scaled(parts[l].std_error()));
    }
    result.levels.push_back(std::move(level));
  }
}

}  // namespace

void run_multilevel(const Problem& problem, const Plan& plan, PilotCost pilot, Executor& executor,
                    Result& result) {
  LevelHierarchy hierarchy(problem, plan, pilot, executor);
  // Two corrections are the fewest that show a rate.
  hierarchy.grow();
  hierarchy.grow();
  while (true) {
    hierarchy.compute();
    const Assessment assessment(problem, hierarchy.levels());
    record_levels(problem, hierarchy, assessment, result);
    result.fields = estimate_fields(problem, hierarchy.levels(), executor.ledger());
    executor.mark_progress();
    if (refine(assessment, hierarchy)) continue;
    assessment.intervals().conclude(assessment.totals(), assessment.diagnosis(), result);
    return;
  }
}

}  // namespace mobiq
