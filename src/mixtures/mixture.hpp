// Mixtures of normal distributions in the space of normal scores, from which an analysis draws its
// points. The variables' own distribution is the standard normal there.
#pragma once

#include <span>
#include <vector>

namespace mobiq {

using Vector = std::vector<double>;

double inner_product(std::span<const double> a, std::span<const double> b);
double squared_gap(std::span<const double> a, std::span<const double> b);
/// Adds `factor` times `from` to `to`.
void add_scaled(double factor, std::span<const double> from, std::span<double> to);
/// The vector with length 1, or an empty one for the vector 0.
Vector unit_vector(Vector vector);

/// A normal distribution with the deviations `scales` along a few orthonormal `directions`, and
/// `scale` across them.
struct NormalComponent {
  Vector mean;
  double scale = 1;
  std::vector<Vector> directions{};
  Vector scales{};
  /// The unit vector that gets a rule's first and best coordinate; empty for the first variable.
  Vector lead{};
  /// Its probability in a mixture.
  double share = 1;

  bool operator==(const NormalComponent&) const = default;

  /// The logarithm of the product of its deviations.
  double log_volume() const;
  /// The square of the distance from its mean, in deviations.
  double squared_distance(std::span<const double> point) const;
  /// Less that of the standard normal at 0.
  double log_density(std::span<const double> point) const {
    return -squared_distance(point) / 2 - log_volume();
  }
  /// Turns a draw from the standard normal into one from this.
  void transform(std::span<double> point) const;
};

using Mixture = std::vector<NormalComponent>;

NormalComponent standard_normal(std::size_t dim);

/// Scales the shares to add up to 1, in multiples of a small power of two, none of them 0. The
/// points of a net that fall to one component are then a few nets of their own.
Mixture with_rounded_shares(Mixture mixture);

/// The component whose share of (0, 1) holds `u`.
const NormalComponent& component_at(const Mixture& mixture, double u);

/// The logarithm of the mixture's density over that of the standard normal, at each of the points,
/// which stand one after another.
Vector log_density_ratios(const Mixture& mixture, std::span<const double> points);

/// log(exp(a) + exp(b)).
double log_sum(double a, double b);

}  // namespace mobiq
