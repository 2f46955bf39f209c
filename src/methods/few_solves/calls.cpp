#include "methods/few_solves/calls.hpp"

#include <cmath>

#include "core/text.hpp"
#include "planning/design/design.hpp"

namespace mobiq {

RandomPoints random_points(const Problem& problem, const std::vector<double>& importance,
                           const Reflections& reflections, std::uint64_t branch) {
  // These lie past the branches of the pilot and of a multilevel run.
  constexpr std::uint64_t first_branch = std::uint64_t{1} << 40;
  const Basis basis = make_basis(natural_axes(problem), importance, reflections);
  SamplingScheme scheme{trial_plan(problem, standard_design(problem, basis)),
                        first_branch + branch};
  // The default depends on the budget, which a resumed run may raise.
  scheme.plan.first_points = first_history_points;
  scheme.keep_values = true;
  // Under a linear scramble, a few seeds make one wave of the model constant on all points. Every
  // block then has the same error, which their scatter cannot show.
  scheme.nested = problem.nests_scrambles;
  return {std::move(scheme), OutputValues(problem.outputs.size())};
}

OutputValues Calls::round(const std::string& label, std::vector<double> listed,
                          const Reflections& reflections, RandomPoints& random, std::size_t more) {
  TaskSet task_set{concat("round ", ++rounds_, ", ", label), {}, {}};
  const auto add = [&](SamplingScheme scheme, std::uint64_t begin, std::uint64_t end) {
    task_set.tasks.push_back(
        {task_set.schemes.size(), {executor_.stream_of(scheme), 0, begin, end}});
    task_set.schemes.push_back(std::move(scheme));
  };
  const std::size_t count = listed.size() / problem_.dim;
  // Random points go first, so that a model that fails everywhere is soon found out.
  if (more > 0) add(random.scheme, random.size(), random.size() + more);
  if (count > 0) {
    SamplingScheme scheme = random.scheme;
    scheme.plan.reflections = reflections;
    scheme.listed_nodes = std::move(listed);
    scheme.values_only = true;
    scheme.in_batches = problem_.min_batch > 1;
    add(std::move(scheme), 0, count);
  }
  executor_.complete(task_set, [] { return false; });
  if (more > 0) append_values(take_values(task_set.tasks.front().segment), random.values);
  if (count == 0) return OutputValues(problem_.outputs.size());
  OutputValues values = take_values(task_set.tasks.back().segment);
  mark_failures(values);
  return values;
}

void Calls::extend(const std::string& label, std::span<RandomPoints> samples, std::size_t more) {
  if (more == 0) return;
  TaskSet task_set{concat("round ", ++rounds_, ", ", label), {}, {}};
  for (const RandomPoints& sample : samples) {
    task_set.tasks.push_back(
        {task_set.schemes.size(),
         {executor_.stream_of(sample.scheme), 0, sample.size(), sample.size() + more}});
    task_set.schemes.push_back(sample.scheme);
  }
  executor_.complete(task_set, [] { return false; });
  for (std::size_t s = 0; s < samples.size(); ++s) {
    OutputValues values = take_values(task_set.tasks[s].segment);
    mark_failures(values);
    append_values(values, samples[s].values);
  }
}

void Calls::mark_failures(OutputValues& values) {
  for (std::size_t i = 0; i < values[0].size(); ++i) {
    const auto is_finite = [&](const std::vector<double>& output) {
      return std::isfinite(output[i]);
    };
    if (std::ranges::all_of(values, is_finite)) continue;
    for (std::vector<double>& output : values) output[i] = NAN;
    ++failures_;
  }
}

OutputValues Calls::take_values(const Segment& segment) {
  const Entry& entry = executor_.ledger().at(segment);
  cost_.evaluations += segment.end - segment.begin;
  cost_.model_calls += entry.tally.model_calls;
  wall_seconds_ = std::max(wall_seconds_, entry.seconds);
  return kept_values(entry.tally, segment, problem_.outputs.size());
}

}  // namespace mobiq
