// Measures the part of an integral that a plan would miss. Replicates that all miss a part agree
// with each other, so their scatter cannot show it. Reference samples can: they are the samples of
// the searches for tails and scales, which were drawn by other maps. A trial is charged with what
// its plan would miss of them, and the run widens its interval by the part that it has missed, or
// ends as unreliable if that is several standard errors. The estimate is never corrected.
#pragma once

#include <map>

#include "planning/pilot/pilot.hpp"

namespace mobiq {

/// Works out the term f × weight that a plan would have at each node of a reference sample, and how
/// likely the plan is to put a node there.
class MissedMass {
 public:
  /// `sample` is in the variables of `plan`.
  MissedMass(const Problem& problem, const Plan& plan, const Sample& sample);

  /// The part of Σ weight |value| that lies in terms over twice as large as any that `nodes` nodes
  /// of the plan are likely to have. `values` is for the nodes of the sample.
  double unseen(const std::vector<double>& values, double nodes) const;

  /// Sorts the nodes into octaves by the size of the term that the model's own `outputs` make
  /// there,
  /// and adds up weight × |value| in each octave. `found` maps an octave's exponent to the largest
  /// such sum that any sample has given.
  void add_large_terms(const std::vector<double>& outputs, const std::vector<double>& values,
                       std::map<int, double>& found) const;

 private:
  const Sample& sample_;
  /// The weight that the plan would give each node.
  std::vector<double> weights_;
};

}  // namespace mobiq
