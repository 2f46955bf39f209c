#include "methods/analysis/analysis.hpp"

#include <algorithm>

#include "methods/analysis/outcome.hpp"
#include "methods/analysis/spending.hpp"
#include "methods/analysis/tuning.hpp"

namespace mobiq {
namespace {

std::uint64_t first_stage_of(const Problem& problem) {
  using namespace tuning::analysis;
  const Requests& requests = problem.requests;
  const bool searches =
      !requests.quantiles.empty() || !requests.events.empty() || requests.has_posterior();
  return !is_dear(problem) ? first_if_cheap : searches ? first_with_search : first_stage;
}

/// The keys of all that was asked for.
std::vector<std::string> all_keys(const Requests& requests) {
  std::vector<std::string> keys;
  if (requests.variances) keys.emplace_back(variances_key);
  if (!requests.groups.empty()) keys.emplace_back(indices_key);
  for (const QuantileRequest& request : requests.quantiles) keys.push_back(request.name);
  for (const Event& event : requests.events) keys.push_back(event.name);
  if (requests.has_posterior()) keys.emplace_back(posterior_key);
  return keys;
}

/// `reached` are the calls that earlier stages were allowed. `outcome` is empty before any call.
std::optional<AnalysisStage> next_stage(const Problem& problem, std::uint64_t reached,
                                        std::uint64_t spent,
                                        const std::optional<Outcome>& outcome) {
  using namespace tuning::analysis;
  // Any stage may be the first with calls of its own, which needs the least budget of a run.
  if (problem.analysis_calls < std::max(reached + 1, spent + (outcome ? min_budget : 1)))
    return std::nullopt;
  if (!problem.has_tolerance())
    return AnalysisStage{problem.analysis_calls, all_keys(problem.requests)};
  const bool is_patient =
      problem.budget > 0 || spent < (is_dear(problem) ? patience : patience_if_cheap);
  AnalysisStage stage{
      std::min(std::max(2 * spent, spent + first_stage_of(problem)), problem.analysis_calls),
      outcome ? outcome->unfinished(is_patient) : all_keys(problem.requests)};
  return stage.served.empty() ? std::nullopt : std::optional(std::move(stage));
}

}  // namespace

void run_analysis(const Problem& problem, std::optional<FollowedRun> followed, bool may_call,
                  std::vector<AnalysisStage>& stages, Executor& executor, PilotCost& cost,
                  Result& result) {
  // A branch of its own keeps the plain points apart from those of a run of few solves.
  constexpr std::uint64_t plain_branch = 2;
  AnalysisSamples samples{
      {}, random_points(problem, Vector(problem.dim), {}, plain_branch), {}, {}, {}};
  Calls calls(problem, executor, cost);
  const Result* const earlier = followed ? &followed->result : nullptr;
  if (followed) samples.kept = std::move(followed->calls);
  std::optional<Outcome> outcome;
  const auto judge = [&] {
    samples.failures = calls.failures();
    outcome.emplace(problem, samples, earlier);
    result.evaluations = cost.evaluations;
    result.model_calls = cost.model_calls;
    result.seconds = std::max(result.seconds, calls.wall_seconds());
    outcome->record(result);
    executor.mark_progress();
  };
  if (followed) judge();
  // A run that stopped early at its tolerance has left the rest of its budget.
  std::uint64_t reached = followed && !problem.has_tolerance() ? followed->budget : 0;
  for (std::size_t stage = 0;; ++stage) {
    if (stage == stages.size()) {
      const auto next = may_call || !outcome ? next_stage(problem, reached, calls.spent(), outcome)
                                             : std::nullopt;
      if (!next) break;
      stages.push_back(*next);
    }
    spend_stage(problem, stages[stage], samples, calls);
    reached = stages[stage].calls;
    judge();
  }
  if (outcome) outcome->conclude(may_call, result);
}

}  // namespace mobiq
