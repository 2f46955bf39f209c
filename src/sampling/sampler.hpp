#pragma once

#include "sampling/level_values.hpp"
#include "sampling/node_source.hpp"
#include "surrogates/polynomials.hpp"

namespace mobiq {

/// Turns indices of a scheme into sums: rule, map, model. One for each thread; its arguments must
/// outlive it.
class Sampler {
 public:
  Sampler(const Problem& problem, const SamplingScheme& scheme, Evaluators& evaluators);

  /// Adds at most `batch_capacity` indices of `segment` to `tally`. Throws ModelError, having
  /// added nothing, if the model fails or gives a value that is not finite.
  void add(const Segment& segment, std::uint64_t first, std::size_t count, Tally& tally);

 private:
  void keep_samples(Nodes nodes, std::uint64_t first);
  void sum_weights(std::size_t size);
  void sum_outputs(Nodes nodes);
  void sum_fields(Nodes nodes);
  [[noreturn]] void report_bad_value(Nodes nodes, std::size_t output) const;

  const Problem& problem_;
  const SamplingScheme& scheme_;
  std::vector<std::size_t> watched_;
  NodeSource source_;
  ControlEvaluator control_;
  double fringe_weight_;
  LevelValues values_;
  Columns controls_, ones_;
  Tally batch_;
};

}  // namespace mobiq
