#pragma once

#include "methods/multilevel/discretisation.hpp"
#include "statistics/error_bar/intervals.hpp"

namespace mobiq {

/// What the levels computed so far say about each output `k`: its estimate, its errors, and how
/// those stand to the tolerance. A run makes a new one after each step. The problem must outlive
/// it.
class Assessment {
 public:
  /// `levels` has two or more, each with some n taken in.
  Assessment(const Problem& problem, std::span<const Series> levels);

  const Intervals& intervals() const { return intervals_; }
  /// For each output, with the errors widened for skewness and for rare differences.
  const std::vector<Parts>& parts() const { return parts_; }
  const std::vector<Total>& totals() const { return totals_; }
  const Discretisation& discretisation(std::size_t k) const { return discretisations_[k]; }
  const Diagnosis& diagnosis() const { return diagnosis_; }
  /// Whether a check has failed that more points on level 0 might satisfy.
  bool coarsest_in_doubt() const { return coarsest_in_doubt_; }

  /// The half width to aim for. While the integral may be 0, a relative tolerance is out of reach,
  /// so the aim is then no less than half of the present half width.
  long double tolerance(std::size_t k) const;
  /// Whether the corrections were not seen to fall, and are too large to be a solver's noise.
  bool diverges(std::size_t k) const;
  /// Whether more work is of no use to the output: it meets the tolerance, is at its rounding
  /// limit, or is 0 to within the relative tolerance of ∫|f|ρ.
  bool is_settled(std::size_t k) const;

 private:
  long double reported_discretisation_error(std::size_t k) const;
  bool doubt_unseen_thresholds(const Statistics& coarsest);

  const Problem& problem_;
  Intervals intervals_;
  Diagnosis diagnosis_;
  bool coarsest_in_doubt_;
  std::vector<Parts> parts_;
  std::vector<Discretisation> discretisations_;
  std::vector<Total> totals_;
};

}  // namespace mobiq
