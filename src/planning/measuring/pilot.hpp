// The pilot's access to the model. Its points are on branches of the seed that the run never uses,
// and nothing that it decides depends on time, so the plan is a pure function of the job.
#pragma once

#include "core/columns.hpp"
#include "methods/doubling/doubling.hpp"

namespace mobiq {

/// Nodes of a plan, with what the model gave there.
struct Sample {
  std::size_t size = 0;
  /// Before the plan's rotation.
  Columns variables;
  /// They add up to about 1.
  std::vector<double> weights;
  /// For each watched output; 0 where the weight is.
  std::vector<std::vector<double>> values;
};

class Pilot {
 public:
  /// `cost` counts the points as they are computed.
  Pilot(const Problem& problem, Executor& executor, PilotCost& cost);

  const Problem& problem() const { return problem_; }
  /// The outputs that the plan is made for: all, or a spread of them if there are many.
  const std::vector<std::size_t>& watched() const { return watched_; }

  /// Sets the n to plan for, and allows the pilot in all a third of what the run then takes.
  void plan_for(std::uint64_t points);
  std::uint64_t target_points() const { return target_points_; }
  /// The evaluations that were left at `plan_for`, and that are left now.
  std::uint64_t budget() const { return budget_; }
  std::uint64_t left() const { return limit_ - cost_.evaluations; }
  /// The largest sample, a power of two, within `share` of the budget and what memory allows.
  std::size_t sample_size(double share, std::size_t most) const;

  /// On a branch of its own.
  SamplingScheme scheme(Plan plan);
  /// The ranges of replicate 0 between consecutive `edges` of each scheme, computed together.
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
  Sample sample(const std::string& label, const Plan& plan, std::size_t count,
                Failures failures = Failures::are_errors);

  /// The indices from `begin` up to `end`.
  struct Range {
    std::uint64_t begin = 0, end = 0;
  };
  /// One for each range, computed together. Values that are not finite become 0.
  std::vector<Sample> samples(const std::string& label, SamplingScheme scheme,
                              const std::vector<Range>& ranges);
  /// Nodes and weights from which to make listed nodes. The model is not called.
  Sample base_nodes(const Plan& plan, std::size_t count) const;

 private:
  Sample draw(const SamplingScheme& scheme, Range range) const;
  std::vector<std::vector<Tally>> compute(const std::string& label,
                                          const std::vector<SamplingScheme>& schemes,
                                          const std::vector<Range>& ranges);
  std::vector<std::vector<double>> kept_values(const Tally& tally, Range range) const;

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
