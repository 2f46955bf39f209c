#pragma once

#include <algorithm>
#include <tuple>

#include "sampling/sampler.hpp"

namespace mobiq::test {

/// Computes task sets in the calling thread, so that a planner or a method can be tested without
/// the driver. The problem must outlive it.
class SerialExecutor : public Executor {
 public:
  explicit SerialExecutor(const Problem& problem) : problem_(problem) {}

  void complete(const TaskSet& task_set, const std::function<bool()>& on_segment) override {
    for (const TaskSet::Task& task : task_set.tasks) {
      if (is_complete(ledger_, task.segment)) continue;
      compute(task_set.schemes[task.scheme], task.segment);
      if (!problem_.fields.empty()) fold_fields(ledger_, task.segment);
      on_segment();
    }
  }

  void mark_progress() override {}
  const Ledger& ledger() const override { return ledger_; }

  /// Counts the different schemes from 1, in the order in which it meets them.
  std::uint64_t stream_of(const SamplingScheme& scheme) const override {
    const auto is_same = [&](const SamplingScheme& met) { return members(met) == members(scheme); };
    const std::size_t place = std::ranges::find_if(schemes_, is_same) - schemes_.begin();
    if (place == schemes_.size()) schemes_.push_back(scheme);
    return place + 1;
  }

 private:
  static constexpr auto members = [](const SamplingScheme& s) {
    return std::tie(s.plan, s.branch, s.probe.kind, s.probe.groups, s.watched, s.keep_values,
                    s.also_uncontrolled, s.level, s.with_fields, s.trapezoidal, s.listed_nodes,
                    s.values_only);
  };

  void compute(const SamplingScheme& scheme, const Segment& segment) {
    Sampler sampler(problem_, scheme, evaluators_);
    const std::uint64_t capacity = batch_capacity(problem_);
    Tally tally;
    for (std::uint64_t first = segment.begin; first < segment.end;) {
      const std::uint64_t count = std::min(capacity - first % capacity, segment.end - first);
      sampler.add(segment, first, count, tally);
      first += count;
    }
    ledger_[segment].add(segment.begin, segment.end, tally);
  }

  const Problem& problem_;
  Evaluators evaluators_;
  Ledger ledger_;
  mutable std::vector<SamplingScheme> schemes_;
};

}  // namespace mobiq::test
