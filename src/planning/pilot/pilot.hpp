#pragma once

#include "core/columns.hpp"
#include "problem/problem.hpp"
#include "sampling/tasks.hpp"

namespace mobiq {

/// Weighted nodes, with the model's values there. Σ weight × value estimates an integral.
struct Sample {
  std::size_t size = 0;
  /// One column for each variable, before any rotation of the plan that drew them.
  Columns variables;
  /// They add up to about 1 if the nodes cover a weight of finite mass.
  std::vector<double> weights;
  /// One list for each watched output. The model is not called at a node of weight 0, which gets 0.
  std::vector<std::vector<double>> values;
  /// The scheme whose nodes these are, if they were drawn.
  SamplingScheme scheme{};
};

/// The outputs that a plan is made for: all, or a spread of them if there are many.
std::vector<std::size_t> watched_outputs(const Problem& problem);

/// The planner's only access to the model. It draws samples, has the executor evaluate them on all
/// ranks, and counts their cost. Each step of the planner sizes its own samples from `budget()` and
/// `left()`; the pilot does not enforce them. Its points are on branches of the seed that the run
/// never uses, and nothing depends on time, so the plan is a pure function of the job. A `label`
/// names the step in the progress display.
class Pilot {
 public:
  /// `cost` counts the points as they are computed.
  Pilot(const Problem& problem, Executor& executor, PilotCost& cost);

  const Problem& problem() const { return problem_; }
  const std::vector<std::size_t>& watched() const { return watched_; }

  /// Starts a pass for a run of n = `points`. All passes together may then use n R / 3 evaluations,
  /// for R replicates.
  void plan_for(std::uint64_t points);
  std::uint64_t target_points() const { return target_points_; }
  /// The evaluations that this pass had at its start, and those that it has left.
  std::uint64_t budget() const { return budget_; }
  std::uint64_t left() const { return limit_ - cost_.evaluations; }
  /// The largest sample, a power of two, within `share` of the budget and what memory allows.
  std::size_t sample_size(double share, std::size_t most) const;

  /// A scheme for `plan` whose points are independent of those of all other schemes.
  SamplingScheme scheme(Plan plan);
  /// For each scheme, the sums over the indices between consecutive `edges`.
  std::vector<std::vector<Tally>> tallies(const std::string& label,
                                          const std::vector<SamplingScheme>& schemes,
                                          const std::vector<std::uint64_t>& edges);
  /// For each watched output, its values at the first `count` indices.
  std::vector<std::vector<double>> values(const std::string& label, SamplingScheme scheme,
                                          std::size_t count);
  /// The same at the listed nodes, one after another. Where the model fails they are NaN.
  std::vector<std::vector<double>> values_at(const std::string& label, const Plan& plan,
                                             std::vector<double> nodes);

  /// What becomes of values that are not finite.
  enum class Failures { are_errors, count_as_zero };
  /// The first `count` nodes of a fresh randomisation of `plan`, with their values.
  Sample sample(const std::string& label, const Plan& plan, std::size_t count,
                Failures failures = Failures::are_errors);

  /// The indices from `begin` up to `end`.
  struct Range {
    std::uint64_t begin = 0, end = 0;
  };
  /// One sample for each range, computed together. Values that are not finite become 0.
  std::vector<Sample> samples(const std::string& label, SamplingScheme scheme,
                              const std::vector<Range>& ranges);
  /// Nodes and weights from which to make listed nodes. The model is not called.
  Sample base_nodes(const Plan& plan, std::size_t count) const;

 private:
  Sample draw(const SamplingScheme& scheme, Range range) const;
  std::vector<std::vector<Tally>> compute(const std::string& label,
                                          const std::vector<SamplingScheme>& schemes,
                                          const std::vector<Range>& ranges);

  const Problem& problem_;
  Executor& executor_;
  PilotCost& cost_;
  std::vector<std::size_t> watched_;
  std::uint64_t target_points_ = 0;
  std::uint64_t limit_ = 0;
  std::uint64_t budget_ = 0;
  std::uint64_t branches_ = 0;
};

}  // namespace mobiq
