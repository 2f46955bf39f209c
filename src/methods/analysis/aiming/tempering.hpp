// One descent from the prior to the posterior: the likelihood's power rises from 0 to 1, each time
// as far as the points so far can follow, and a mixture is fitted to them under that power. Where
// the log-likelihood is nearly quadratic, a round also tries the normal that this predicts for a
// far higher power.
#pragma once

#include <functional>

#include "methods/analysis/aiming/pool.hpp"

namespace mobiq {

/// The pool's values are the log-likelihood.
class Tempering {
 public:
  using Domain = std::function<bool(std::span<const double> point)>;

  /// It sees only the points of `domain`, or all if that is empty.
  explicit Tempering(std::size_t dim, Domain domain = {})
      : domain_(std::move(domain)), components_{standard_normal(dim)} {}

  /// Raises the power as far as leaves so many effective points.
  void raise_power(const Pool& pool, double effective_points);
  /// The weights under the present power, of which the largest is 1.
  Vector weights(const Pool& pool) const { return weights_at(pool, power_); }
  /// Fits the components to the points with these weights.
  void fit(const Pool& pool, const Vector& weights);
  /// Takes over the components of another descent.
  void join(const Tempering& other);

  double power() const { return power_; }
  bool has_arrived() const { return power_ == 1; }
  /// There is one for each separate part of the mass, with that part as its share.
  const Mixture& components() const { return components_; }
  /// The guesses at higher powers.
  const Mixture& leaps() const { return leaps_; }
  /// Whether a component that matters is fitted under a lower power than the others.
  bool is_lagging() const;

 private:
  double own_power(const Pool& pool, const std::vector<std::size_t>& members) const;
  Vector weights_at(const Pool& pool, double power) const;

  Domain domain_;
  /// Whether each point that it has seen is in the domain.
  std::vector<bool> is_inside_;
  Mixture components_, leaps_;
  double power_ = 0, lagging_share_ = 0;
};

/// Those of the members whose weights count for anything.
PointCloud cloud_with(const Pool& pool, const std::vector<std::size_t>& members,
                      const Vector& weights);

}  // namespace mobiq
