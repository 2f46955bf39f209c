// The variance of an output f, and its Sobol' indices. Each index is |P f|² / variance for an
// orthogonal projection P. With the surrogate s and its residual r = f - s,
//
//     |P f|² = |P s|² + 2 <P s, r> + |P r|².
//
// The first part is a sum of squared coefficients, and the second a mean over points that the
// polynomial has not seen. The third lies between 0 and the variance of r, and the interval spans
// that range unless pick-freeze sampling has measured it.
#pragma once

#include "estimators/surrogate.hpp"

namespace mobiq {

/// Points that are the first ones of a sample, with the germs of one group drawn again. They stand
/// in the order of the groups, and are followed by those with all germs drawn again.
using PickFreeze = std::vector<WeightedPoints>;

struct IndexPair {
  Estimate first_order, total;
};

class VarianceParts {
 public:
  /// All must outlive it.
  VarianceParts(const Problem& problem, std::size_t output, const WeightedPoints& points,
                const Surrogate& surrogate);

  const Surrogate& surrogate() const { return surrogate_; }
  const Estimate& variance() const { return variance_; }
  /// The share of the variance that the surrogate leaves.
  double unexplained() const { return unexplained_; }
  /// Whether what the surrogate does beyond the points adds much to the variance's error.
  bool is_extrapolated() const { return is_extrapolated_; }
  /// The half width that the indices would have if the residuals' part were known.
  double sampling_error() const;

  /// For each of the problem's groups. `pick_freeze` may be empty.
  std::vector<IndexPair> indices(const PickFreeze& pick_freeze) const;

 private:
  struct Explained {
    /// A term at each point, whose mean is |P s|² + 2 <P s, r>.
    Vector terms;
    /// The mean of |P s|² over the folds.
    double square;
    /// How much of that may be an artefact of the polynomials beyond all points.
    double unconfirmed;
  };

  using Keeps = std::function<bool(const ControlVariate::Term&)>;

  /// P keeps these terms of the surrogate.
  Explained explained_part(const Keeps& keeps) const;
  /// The index whose numerator is the mean of `explained`, plus `share` of the residuals' variance,
  /// plus `added`.
  Estimate ratio(const Explained& explained, double share, double added) const;
  Estimate bounded_index(const Explained& explained) const;
  Estimate measured_index(const Explained& explained, const Estimate& residual_part) const;
  void allow_for_aliasing(Estimate& index, const Explained& explained, const VarianceParts& fresh,
                          const Keeps& keeps) const;
  void allow_for_extrapolation(Estimate& index, const Explained& explained,
                               const Keeps& keeps) const;
  Vector residuals_at(const WeightedPoints& redrawn) const;

  const Problem& problem_;
  std::size_t output_;
  const WeightedPoints& points_;
  const Surrogate& surrogate_;
  /// Squares are taken in this unit, so that they stay in range.
  double unit_ = 1;
  double offset_ = 0, mean_square_ = 0, whole_square_ = 0, rounding_ = 0, unexplained_ = 1;
  /// The norm that the surrogate's error may have beyond the points.
  double error_beyond_ = 0, unconfirmed_ = 0;
  bool is_extrapolated_ = false;
  Vector residuals_, variance_terms_;
  Estimate variance_;
};

}  // namespace mobiq
