// The weight of one variable, and the questions that the other parts may ask about it.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace mobiq {

struct Family;
struct QuantileTable;
class TabulatedLaw;

/// Writes a weight's values at `x`. Both arrays have room for `padded(x.size())` values.
using DensityValues = std::function<void(std::span<const double> x, double* values)>;

/// A family's parameters other than location and scale, such as Student's degrees of freedom.
using ShapeParameters = std::array<double, 2>;

/// An end of the range outside which a weight is 0.
struct SupportEnd {
  /// The end is infinite if the weight only dies out on that side.
  double x;
  /// Near a finite end the weight behaves like the distance from it to this power. Where it
  /// is no power, as a lognormal weight is not, only the sign means anything.
  double exponent = 0;
};

/// The coefficients of z p_(n-1) = √b p_n + a p_(n-1) + √b' p_(n-2), which gives the orthonormal
/// polynomial of degree n in z. b' is the b of degree n - 1.
struct RecurrenceStep {
  double a = 0, b = 0;
};

/// What a run samples in place of a variable, which is then a function of it. Maps, rotations,
/// polynomials and grids all work on germs.
enum class Germ {
  itself,
  /// The standard normal with the same probability below it.
  normal_score,
  /// The probability below it, which is uniform.
  probability
};

/// A weight ρ. It is either a member of a family with kernels, with ρ(x) = exp(log_constant)
/// shape(z) at z = (x - location) / scale, or known by its values, with ρ(x) / mass =
/// exp(log_constant) values(x).
struct Density {
  /// This is null for a weight known by its values.
  const Family* family = nullptr;
  std::string description;
  /// A uniform weight has its midpoint and half width here. One known by its values has its median,
  /// and the deviation of a normal whose quartiles are as far apart.
  double location = 0;
  double scale = 1;
  ShapeParameters shape{};
  long double log_constant = 0;

  SupportEnd low{-HUGE_VAL}, high{HUGE_VAL};

  /// Without a finite mass there is no CDF, and `mass` stays 1.
  bool integrable = true;
  long double mass = 1;
  double relative_mass_error = 0;

  /// This is empty for a member of a family.
  DensityValues values;
  /// The inverse CDF, where it has no formula: of z in a family, and otherwise of x.
  std::shared_ptr<const QuantileTable> quantiles;
  /// This is null for a formula or a callable.
  std::shared_ptr<const TabulatedLaw> law;
  Germ germ = Germ::itself;
  /// The steps from degree 1 on, for a law without kernels that is its own germ.
  std::vector<RecurrenceStep> recurrence;

  bool is_normal() const;
  bool is_uniform() const;
  bool is_known_by_values() const { return family == nullptr; }
};

inline bool has_end(const Density& density) {
  return std::isfinite(density.low.x) || std::isfinite(density.high.x);
}

inline bool is_bounded(const Density& density) {
  return std::isfinite(density.low.x) && std::isfinite(density.high.x);
}

/// The least and greatest x between two ends at which a weight can be evaluated.
std::array<double, 2> innermost_nodes(double low, double high);

/// The x that has the probability `tail` beyond it, on the lower or the upper side. `tail` is
/// rounded down to a multiple of 2^-64, and the weight must have a finite mass.
double quantile(const Density& density, double tail, bool upper);

/// The quantiles at u = cube / 2^64, where u = 0 counts as 2^-65. Both arrays have room for
/// `padded(count)` values.
void inverse_cdf(const Density& density, const std::uint64_t* cube, std::size_t count, double* x);

/// The same for the member of the weight's family that has this location and scale.
void inverse_cdf(const Density& density, double location, double scale, const std::uint64_t* cube,
                 std::size_t count, double* x);

/// log shape(z) at one x, for a member of a family.
double log_shape(const Density& density, double x);

/// Adds log shape(z) at the points `x` to `logarithm`, for a member of a family. Both arrays have
/// room for `padded(count)` values.
void add_log_shape(const Density& density, const double* x, std::size_t count, double* logarithm);

/// The same at x = centre + scale t, without rounding x first.
void add_log_shape(const Density& density, double centre, double scale, const double* t,
                   std::size_t count, double* logarithm);

/// The highest degree on offer: 0 for a formula or a callable, low for heavy tails.
unsigned max_degree(const Density& density);

/// Whether the weight has orthonormal polynomials of every degree, and so Gauss rules of every
/// size.
bool has_gauss_rules(const Density& density);

/// `degree` is from 1 to `max_degree(density)`, or any if the weight `has_gauss_rules`.
RecurrenceStep recurrence_step(const Density& density, unsigned degree);

/// The usual scale of the Möbius map for this weight, on an axis along which its mass has the scale
/// `scale`. A normal weight gets `scale * for_normal`.
double mobius_scale(const Density& density, double scale, double for_normal);

}  // namespace mobiq
