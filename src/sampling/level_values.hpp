#pragma once

#include "core/columns.hpp"
#include "problem/problem.hpp"
#include "sampling/tasks.hpp"

namespace mobiq {

/// One thread's evaluators, by level. Each is made when it is first needed.
using Evaluators = std::vector<BatchFunction>;

/// Calls the model on a batch of nodes, and holds the values that a scheme sums there: the model's
/// outputs and the terms of its statistics, less the same on the level before. Its arguments must
/// outlive it.
class LevelValues {
 public:
  LevelValues(const Problem& problem, const SamplingScheme& scheme, Evaluators& evaluators,
              std::size_t capacity);

  /// Throws ModelError if the model does.
  void evaluate(Nodes nodes);
  /// The values of one of the problem's outputs, at the nodes last evaluated.
  const double* operator[](std::size_t output) const;
  /// What the model returned on a level that the scheme calls.
  Nodes as_returned(std::size_t level) const { return returned_[level_ - level].nodes(size_); }
  /// These have no columns if the scheme goes without fields, or has no level before it.
  Nodes fields() const { return fields_of(fine()); }
  Nodes coarser_fields() const { return fields_of(coarse()); }

 private:
  /// The values on the scheme's level and on the one before, extrapolated if the problem asks.
  const Columns& fine() const { return extrapolated_.empty() ? returned_[0] : extrapolated_[0]; }
  const Columns& coarse() const {
    return extrapolated_.size() < 2 ? returned_[1] : extrapolated_[1];
  }
  void extrapolate();
  void try_each_node(Nodes nodes);
  void call_model(std::size_t level, Nodes nodes, const Columns& into);
  Nodes fields_of(const Columns& columns) const;

  const Problem& problem_;
  std::size_t level_;
  bool may_fail_;
  Evaluators& evaluators_;
  std::size_t size_ = 0;
  /// These are by level, from the scheme's down. On level 0, the second has no columns.
  std::vector<Columns> returned_, extrapolated_;
  Columns differences_, derived_;
};

}  // namespace mobiq
