#pragma once

#include "core/columns.hpp"
#include "problem/problem.hpp"
#include "sampling/rotation.hpp"
#include "sampling/tasks.hpp"

namespace mobiq {

/// The leading points of one scrambled Sobol' sequence, under the inverse CDF.
struct RandomPoints {
  SamplingScheme scheme;
  OutputValues values{};

  std::size_t size() const { return values.empty() ? 0 : values[0].size(); }
  Segment segment() const { return {0, 0, 0, size()}; }
};

/// A sequence whose coordinates go to the rotated variables in order of `importance`. Sequences on
/// different branches are independent.
RandomPoints random_points(const Problem& problem, const std::vector<double>& importance,
                           const Reflections& reflections, std::uint64_t branch);

/// The only access that a run of few solves, or an analysis, has to the model. It counts every
/// call.
class Calls {
 public:
  /// `cost` goes on counting from what it holds. All must outlive this.
  Calls(const Problem& problem, Executor& executor, PilotCost& cost)
      : problem_(problem), executor_(executor), cost_(cost) {}

  /// Computes one round on all ranks: the `listed` nodes, which are rotated by `reflections`, and
  /// so many more of `random`. Returns the values at the listed nodes, with NaN where the model
  /// failed. A failure at a random point is an error.
  OutputValues round(const std::string& label, std::vector<double> listed,
                     const Reflections& reflections, RandomPoints& random, std::size_t more);

  /// Computes so many more points of each sample, in one round. Those of a scheme with
  /// `values_only` get NaN where the model failed.
  void extend(const std::string& label, std::span<RandomPoints> samples, std::size_t more);
  void extend(const std::string& label, RandomPoints& sample, std::size_t more) {
    extend(label, {&sample, 1}, more);
  }

  std::uint64_t spent() const { return cost_.evaluations; }
  /// The listed nodes at which the model failed.
  std::uint64_t failures() const { return failures_; }
  /// The run's wall time when the last round was complete.
  double wall_seconds() const { return wall_seconds_; }

 private:
  OutputValues take_values(const Segment& segment);
  /// Makes all outputs NaN at a node where one is not finite.
  void mark_failures(OutputValues& values);

  const Problem& problem_;
  Executor& executor_;
  PilotCost& cost_;
  std::uint64_t rounds_ = 0, failures_ = 0;
  double wall_seconds_ = 0;
};

}  // namespace mobiq
