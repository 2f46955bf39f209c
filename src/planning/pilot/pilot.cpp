#include "planning/pilot/pilot.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "planning/tuning.hpp"
#include "sampling/node_source.hpp"

namespace mobiq {

std::vector<std::size_t> watched_outputs(const Problem& problem) {
  constexpr std::size_t leading = tuning::pilot::leading_outputs, spread = leading;
  const std::size_t outputs = problem.outputs.size();
  std::vector<std::size_t> watched;
  for (std::size_t k = 0; k < std::min(outputs, leading); ++k) watched.push_back(k);
  const std::size_t rest = outputs - watched.size(), more = std::min(rest, spread);
  for (std::size_t k = 0; k < more; ++k)
    watched.push_back(leading + (2 * k + 1) * rest / (2 * more));
  return watched;
}

Pilot::Pilot(const Problem& problem, Executor& executor, PilotCost& cost)
    : problem_(problem), executor_(executor), cost_(cost), watched_(watched_outputs(problem)) {}

void Pilot::plan_for(std::uint64_t points) {
  target_points_ = points;
  limit_ = std::min(points * problem_.replicates / tuning::pilot::run_per_pilot,
                    cost_.evaluations + tuning::pilot::most_evaluations);
  budget_ = left();
}

std::size_t Pilot::sample_size(double share, std::size_t most) const {
  const auto allowed = static_cast<std::uint64_t>(share * static_cast<double>(budget_));
  return std::bit_floor(
      std::min<std::uint64_t>({allowed, left(), most, tuning::pilot::most_numbers / problem_.dim}));
}

SamplingScheme Pilot::scheme(Plan plan) { return {std::move(plan), ++branches_, {}, watched_}; }

Sample Pilot::base_nodes(const Plan& plan, std::size_t count) const {
  // Far past the numbered branches, and short of those of a multilevel run.
  constexpr std::uint64_t branch = std::uint64_t{1} << 31;
  return draw({plan, branch}, {0, count});
}

std::vector<std::vector<Tally>> Pilot::tallies(const std::string& label,
                                               const std::vector<SamplingScheme>& schemes,
                                               const std::vector<std::uint64_t>& edges) {
  std::vector<Range> ranges;
  for (std::size_t k = 1; k < edges.size(); ++k) ranges.push_back({edges[k - 1], edges[k]});
  return compute(label, schemes, ranges);
}

std::vector<std::vector<Tally>> Pilot::compute(const std::string& label,
                                               const std::vector<SamplingScheme>& schemes,
                                               const std::vector<Range>& ranges) {
  TaskSet task_set{"pilot, " + label, schemes, {}};
  for (std::size_t r = 0; r < schemes.size(); ++r) {
    const std::uint64_t stream = executor_.stream_of(schemes[r]);
    for (const auto& [begin, end] : ranges) task_set.tasks.push_back({r, {stream, 0, begin, end}});
  }
  executor_.complete(task_set, [] { return false; });
  std::vector<std::vector<Tally>> tallies(schemes.size());
  for (const auto& [scheme, segment] : task_set.tasks) {
    tallies[scheme].push_back(executor_.ledger().at(segment).tally);
    cost_.evaluations += segment.end - segment.begin;
    cost_.model_calls += tallies[scheme].back().model_calls;
  }
  return tallies;
}

std::vector<std::vector<double>> Pilot::values(const std::string& label, SamplingScheme scheme,
                                               std::size_t count) {
  scheme.keep_values = true;
  return kept_values(compute(label, {scheme}, {{0, count}})[0][0], {0, 0, 0, count},
                     watched_.size());
}

std::vector<std::vector<double>> Pilot::values_at(const std::string& label, const Plan& plan,
                                                  std::vector<double> nodes) {
  const std::size_t count = nodes.size() / problem_.dim;
  SamplingScheme listed{plan, 0, {}, watched_};
  listed.listed_nodes = std::move(nodes);
  listed.values_only = true;
  return values(label, std::move(listed), count);
}

Sample Pilot::sample(const std::string& label, const Plan& plan, std::size_t count,
                     Failures failures) {
  SamplingScheme drawn = scheme(plan);
  drawn.values_only = failures == Failures::count_as_zero;
  return std::move(samples(label, std::move(drawn), {{0, count}})[0]);
}

std::vector<Sample> Pilot::samples(const std::string& label, SamplingScheme scheme,
                                   const std::vector<Range>& ranges) {
  scheme.keep_values = true;
  const std::vector<Tally> tallies = std::move(compute(label, {scheme}, ranges)[0]);
  std::vector<Sample> samples;
  for (std::size_t r = 0; r < ranges.size(); ++r) {
    Sample& sample = samples.emplace_back(draw(scheme, ranges[r]));
    sample.values =
        kept_values(tallies[r], {0, 0, ranges[r].begin, ranges[r].end}, watched_.size());
    for (std::vector<double>& output : sample.values)
      std::ranges::replace_if(
          output, [](double f) { return !std::isfinite(f); }, 0);
  }
  return samples;
}

Sample Pilot::draw(const SamplingScheme& scheme, Range range) const {
  const auto [first, end] = range;
  const std::size_t count = end - first;
  Sample sample{count, Columns(problem_.dim, count), std::vector<double>(count), {}, scheme};
  write_variables(problem_, scheme, {0, 0, first, end}, sample.variables, 0, sample.weights.data());
  for (double& weight : sample.weights) weight /= static_cast<double>(count);
  return sample;
}

}  // namespace mobiq
