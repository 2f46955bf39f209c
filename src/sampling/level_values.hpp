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
  /// What the model returned on the scheme's level, or on the one before it.
  Nodes as_returned(std::size_t level) const {
    return (level == level_ ? fine_ : coarse_).nodes(size_);
  }
  /// These have no columns if the scheme goes without fields, or has no level before it.
  Nodes fields() const { return fields_of(fine_); }
  Nodes coarser_fields() const { return fields_of(coarse_); }

 private:
  void try_each_node(Nodes nodes);
  void call_model(std::size_t level, Nodes nodes, const Columns& into);
  Nodes fields_of(const Columns& columns) const;

  const Problem& problem_;
  std::size_t level_;
  bool may_fail_;
  Evaluators& evaluators_;
  std::size_t size_ = 0;
  Columns fine_, coarse_, differences_, derived_;
};

}  // namespace mobiq
