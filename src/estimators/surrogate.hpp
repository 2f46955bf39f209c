#pragma once

#include "estimators/weighted_points.hpp"
#include "surrogates/cross_fit.hpp"

namespace mobiq {

/// More points of one sample would leave a fit's work too few terms.
inline constexpr std::size_t most_fitted_points = 4096;

/// The most that the unbounded variables' degrees add up to in a term, for a rough function.
inline constexpr unsigned most_rough_degree = 4;

/// Calls that are no sample of the weights, such as a sparse grid's.
struct ChosenPoints {
  Columns germs;
  /// They are all finite.
  OutputValues values;

  std::size_t size() const { return values.empty() ? 0 : values[0].size(); }
};

/// A cross-fitted polynomial of one output. Block b of any points is served by polynomial b modulo
/// the number of folds, which has not been fitted to it.
class Surrogate {
 public:
  /// The problem must outlive it.
  Surrogate(const Problem& problem, std::size_t output,
            const std::vector<const WeightedPoints*>& samples, const ChosenPoints& chosen,
            FitLimits limits);

  /// Whether it predicts better than a constant.
  bool is_useful() const;
  /// The most that the degrees of the unbounded variables add up to in any term.
  unsigned degree() const;
  const std::vector<FittedPolynomial>& polynomials() const { return polynomials_; }

  /// How many times larger than on these points its error may be beyond them, in norm. A term of a
  /// high degree can be small at all of them, and still have a large variance.
  double growth_beyond(const WeightedPoints& points) const;

  Vector at(const WeightedPoints& points) const { return evaluate(polynomials_, points); }
  /// The same for other polynomials, one for each fold.
  Vector evaluate(const std::vector<FittedPolynomial>& polynomials,
                  const WeightedPoints& points) const;
  /// The polynomial of one fold at the first `count` of some germs.
  Vector at(unsigned fold, const Columns& germs, std::size_t count) const;

 private:
  double fit(const Columns& germs, const Vector& values, const std::vector<unsigned>& folds,
             FitLimits limits);
  double refine(const Columns& germs, const Vector& values, const std::vector<unsigned>& folds,
                const Vector& held_out, FitLimits limits);

  const Problem* problem_;
  std::vector<FittedPolynomial> polynomials_;
};

inline unsigned fold_of(const WeightedPoints& points, std::size_t point) {
  return point / points.block % cross_folds;
}

}  // namespace mobiq
