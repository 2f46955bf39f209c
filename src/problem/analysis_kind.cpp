#include "problem/analysis_kind.hpp"

#include <algorithm>
#include <utility>

#include "core/require.hpp"
#include "models/thresholded.hpp"
#include "rules/point_set.hpp"

namespace mobiq {
namespace {

/// Null unless the model has thresholds that an analysis can look behind.
const Thresholded* thresholds_of(const Model& model) {
  const auto* found = model.make_evaluator.target<Thresholded>();
  if (found == nullptr) return nullptr;
  for (const Thresholded::Test& test : found->tests) {
    if (test.output >= model.outputs.size()) return nullptr;
  }
  return model.variances.empty() ? found : nullptr;
}

/// An analysis chooses its own points, and sums no fields.
bool can_stand_alone(const Job& job, const Model& model) {
  return leaves_plan_open(job) && !job.given_rule && !job.plan && job.order == 0 && !job.scramble &&
         !job.plain && !job.randomised && !job.exact_points && model.fields.empty() &&
         model.variances.empty();
}

}  // namespace

AnalysisKind analysis_kind(const Job& job, const Model& model,
                           const std::optional<RunOrigin>& earlier) {
  require(job.sensitivity || job.groups.empty(), "--group needs --sensitivity");
  const bool asks = asks_for_analysis(job);
  const bool variance_is_late = earlier && job.variance && !earlier->sums_variances;
  if (job.multilevel) {
    require(!asks,
            "--sensitivity, --quantile and posteriors work on one level; drop --multilevel, "
            "and choose the level with --mesh or --levels");
    return AnalysisKind::none;
  }
  if (earlier && !earlier->has_ordinary_run) return AnalysisKind::alone;
  if (earlier || !can_stand_alone(job, model))
    return asks || variance_is_late ? AnalysisKind::after_run : AnalysisKind::none;
  // A run of a stated size keeps the replicates and the variances that it asks for.
  const bool gains =
      thresholds_of(model) != nullptr && job.points == 0 && job.replicates == 0 && !job.variance;
  return asks || gains ? AnalysisKind::alone : AnalysisKind::none;
}

std::vector<Event> lift_thresholds(Model& model) {
  if (thresholds_of(model) == nullptr) return {};
  const Thresholded lifted = *thresholds_of(model);
  model.make_evaluator = lifted.make_untested;
  std::vector<Event> events;
  for (const auto& [output, quantity, above, threshold] : lifted.tests) {
    events.push_back(
        {std::exchange(model.outputs[output], quantity), output, above, false, threshold, true});
  }
  return events;
}

void settle_analysis(Problem& p, const Job& job) {
  require(p.integrable(),
          "indices, quantiles, probabilities and posteriors need weights of finite mass; give each "
          "variable a distribution, or a flat weight two ends");
  // Pick-freeze sampling takes two coordinates of a Sobol' point for each variable.
  require(2 * p.dim <= rule_dim(Sobol{1}), "statistics beyond the variance are limited to ",
          rule_dim(Sobol{1}) / 2, " variables, not ", p.dim);
  // All nodes and values are in memory, several times over. This keeps that near a gigabyte.
  constexpr std::uint64_t most_calls = 1 << 22, most_numbers = 1 << 24;
  // This is quick for a formula, and few enough to keep as samples.
  constexpr std::uint64_t default_calls = 1 << 16;
  const std::uint64_t room = std::min(most_calls, most_numbers / (p.dim + p.model_outputs()));
  const bool is_sized =
      job.points > 0 || (job.replicates > 0 && p.analysis == AnalysisKind::after_run);
  if (p.analysis == AnalysisKind::after_run) {
    require(
        !p.randomised && p.replicates > 1,
        "statistics beyond the mean need replicates of a rule for their intervals; drop --plain "
        "and --randomised, and use --replicates 8 or more");
    p.keep_samples = true;
    p.analysis_calls = p.budget > 0                     ? std::min(p.budget, room)
                       : p.has_tolerance() && !is_sized ? room
                                                        : 0;
    return;
  }
  const std::uint64_t asked = p.budget > 0 ? p.budget : is_sized ? p.points * p.replicates : 0;
  require(asked == 0 || asked >= min_budget, "statistics beyond the mean need ", min_budget,
          " calls or more; raise --points");
  p.analysis_calls = std::min(asked > 0 ? asked : p.has_tolerance() ? room : default_calls, room);
  if (asked > room) {
    p.notes.push_back(
        concat("statistics beyond the mean hold all values in memory, so this run "
               "makes at most ",
               room, " calls"));
  }
  if (job.points == 0 && job.replicates == 0) p.chooses_method = true;
  if (p.analysis_calls <= most_kept_by_default || is_dear(p)) p.keep_samples = true;
}

}  // namespace mobiq
