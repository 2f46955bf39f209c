#include "methods/few_solves/few_solves.hpp"

#include <algorithm>
#include <cmath>

#include "methods/few_solves/summary.hpp"
#include "rules/point_set.hpp"

namespace mobiq {
namespace {

/// All nodes and values are in memory, several times over. This keeps that under a gigabyte.
std::uint64_t most_calls(const Problem& problem) {
  constexpr std::uint64_t most = 1 << 17, most_numbers = 1 << 24;
  return std::min(most, most_numbers / (problem.dim + problem.outputs.size()));
}

class FewSolves {
 public:
  FewSolves(const Problem& problem, Executor& executor, PilotCost& cost, Result& result)
      : problem_(problem),
        executor_(executor),
        cost_(cost),
        result_(result),
        calls_(problem, executor, cost),
        race_(problem, calls_, [this](const Race& /*race*/) {
          record();
          return !needs_planner(stage_.budget);
        }) {}

  bool run(std::vector<Stage>& stages) {
    for (std::size_t stage = 0;; ++stage) {
      if (stage == stages.size()) {
        if (stage > 0 && is_finished()) break;
        const std::uint64_t next = next_stage();
        if (next == 0 || (stage > 0 && needs_planner(problem_.budget))) return false;
        stages.push_back({next, problem_.budget});
      }
      stage_ = stages[stage];
      if (!race_.spend(stage_.calls)) return false;
    }
    const Verdict& verdict = race_.verdict();
    verdict.intervals().conclude(verdict.totals(), verdict.diagnosis(), result_);
    return true;
  }

 private:
  /// 0 if the run has outgrown the method.
  std::uint64_t next_stage() const {
    using namespace tuning::stages;
    const std::uint64_t limit = problem_.budget > 0 ? problem_.budget : last;
    const std::uint64_t doubled = std::max(first, 2 * calls_.spent());
    const std::uint64_t next = problem_.has_tolerance() ? std::min(doubled, limit) : limit;
    const bool planner_has_room = problem_.budget == 0 || problem_.budget > planner_room * last;
    const bool outgrown = next <= calls_.spent() || next > most_calls(problem_) ||
                          (problem_.has_tolerance() && planner_has_room && is_out_of_reach());
    return problem_.chooses_method && !outgrown ? next : 0;
  }

  /// Whether some output would miss the tolerance after the last stage, even at a high rate.
  bool is_out_of_reach() const {
    using namespace tuning::stages;
    if (calls_.spent() < least_for_forecast) return false;
    if (calls_.spent() >= last) return true;
    const double gain = std::pow(static_cast<double>(calls_.spent()) / last, highest_rate);
    const Verdict& verdict = race_.verdict();
    for (std::size_t k = 0; k < problem_.outputs.size(); ++k) {
      const Total& total = verdict.totals()[k];
      if (verdict.intervals().at_rounding_limit(total)) continue;
      long double error = verdict.intervals().half_width(total);
      // A grid's bound falls at once to this when it finds what it has not explained.
      if (const auto& grid = verdict.outputs()[k].grid; problem_.smooth && grid)
        error = std::min<long double>(error, grid->foreseen_error);
      if (gain * error > verdict.intervals().allowed(total.modulus())) return true;
    }
    return false;
  }

  bool is_finished() const {
    if (problem_.budget > 0 && calls_.spent() >= problem_.budget) return true;
    const Verdict& verdict = race_.verdict();
    if (!problem_.has_tolerance() || !verdict.diagnosis().doubts.empty()) return false;
    for (std::size_t k = 0; k < problem_.outputs.size(); ++k) {
      const Total& total = verdict.totals()[k];
      if (verdict.intervals().at_rounding_limit(total)) continue;
      if (!verdict.intervals().meets_tolerance(total)) return false;
      if (!is_vouched_for(verdict.outputs()[k], total) && !has_looked_enough(total)) return false;
    }
    return true;
  }

  /// Whether the grid's bound meets the tolerance, even if the random points' interval is narrower.
  bool is_vouched_for(const OutputVerdict& output, const Total& total) const {
    if (output.interval_is_the_grids) return true;
    return problem_.smooth && output.grid && !output.grid->vetoed &&
           output.grid->bound + std::abs(output.grid->integral - total.mean) <=
               race_.verdict().intervals().allowed(total.modulus());
  }

  /// As `Intervals::has_looked_enough`, for a model whose calls are dear.
  bool has_looked_enough(const Total& total) const {
    using namespace tuning::stages;
    const auto points = static_cast<double>(race_.random().size());
    if (points < least_search || race_.verdict().diagnosis().undecided) return false;
    return points >= std::min(search_work / node_cost(problem_), most_search) ||
           race_.verdict().intervals().has_looked_enough(total, race_.random().size());
  }

  bool needs_planner(std::uint64_t budget) const {
    using namespace tuning::stages;
    const Verdict& verdict = race_.verdict();
    if (verdict.diagnosis().doubts.empty()) return false;
    const bool saw_nothing = std::ranges::any_of(
        verdict.totals(), [](const Total& total) { return total.sums.largest == 0; });
    // So few points fail the checks by chance, and a run that has calls to spare can wait.
    if (static_cast<double>(race_.random().size()) < least_search && !saw_nothing) return false;
    return budget == 0 ||
           budget >= calls_.spent() + (saw_nothing ? least_for_search : least_for_planner);
  }

  void record() {
    const Verdict& verdict = race_.verdict();
    result_.points = verdict.blocks().size();
    result_.evaluations = cost_.evaluations;
    result_.model_calls = cost_.model_calls;
    result_.seconds = calls_.wall_seconds();
    result_.weight_sum = 1;
    result_.plan = race_.random().scheme.plan;
    result_.plan_summary = describe_race(problem_, race_);
    // Under --smooth the user has vouched for what the points are too few to check.
    const bool vouched =
        std::ranges::all_of(verdict.outputs(), &OutputVerdict::interval_is_the_grids);
    verdict.intervals().record(verdict.totals(), vouched ? UINT64_MAX : race_.random().size(),
                               verdict.diagnosis(), result_);
    for (std::string& remark : remarks_on_race(problem_, race_, calls_))
      result_.warnings.push_back(std::move(remark));
    executor_.mark_progress();
  }

  const Problem& problem_;
  Executor& executor_;
  const PilotCost& cost_;
  Result& result_;
  Calls calls_;
  Race race_;
  Stage stage_;
};

}  // namespace

bool starts_with_few_solves(const Problem& problem) {
  return problem.chooses_method && leaves_plan_open(problem) && problem.integrable() &&
         problem.fields.empty() && problem.dim <= rule_dim(Sobol{1});
}

bool run_few_solves(const Problem& problem, std::vector<Stage>& stages, Executor& executor,
                    PilotCost& cost, Result& result) {
  return FewSolves(problem, executor, cost, result).run(stages);
}

}  // namespace mobiq
