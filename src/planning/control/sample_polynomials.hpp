#pragma once

#include "planning/pilot/pilot.hpp"

namespace mobiq {

/// Sums of some terms over the nodes of a sample, which the ranks share by rows. Its arguments must
/// outlive it.
class SamplePolynomials {
 public:
  SamplePolynomials(const Problem& problem, const Sample& sample,
                    const std::vector<ControlVariate::Term>& terms)
      : problem_(problem), sample_(sample), terms_(terms) {}

  /// At each node, Σ_t coefficients[t] φ_t.
  std::vector<double> combine(const std::vector<double>& coefficients) const;
  /// For each term, Σ_i values[i] φ_t(node i). With squares, the sums of the squares of those
  /// products follow.
  std::vector<double> project(const std::vector<double>& values, bool with_squares = false) const;

 private:
  const Problem& problem_;
  const Sample& sample_;
  const std::vector<ControlVariate::Term>& terms_;
};

/// The routine of that shared work.
SharedWork::Part pass_over_sample(const Problem& problem, const Packed& input);

}  // namespace mobiq
