// Student's distribution with ν degrees of freedom, with the shape (1 + z² / ν)^(-(ν + 1) / 2).
// Cauchy's is that with ν = 1.
#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <numbers>

#include "core/text.hpp"
#include "distributions/family.hpp"
#include "distributions/laws/special_functions.hpp"
#include "mobiq/core/error.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "distributions/families/student.cpp"
#include <hwy/foreach_target.h>

#include "distributions/kernels-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {
namespace {

void add_log_shape(ShapeBatch batch) {
  const double nu = batch.shape[0];
  const Vec power = splat(-(nu + 1) / 2), per_nu = splat(1 / nu);
  add_log_shape_by(batch, [&](Vec z) HWY_ATTR { return power * log1p(z * z * per_nu); });
}

}  // namespace
}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {
namespace {

HWY_EXPORT(add_log_shape);

Member student(const std::vector<double>& p) {
  // Heavier tails reach beyond the quantile table, and lighter ones are normal to rounding.
  constexpr double least_freedom = 0.5, most_freedom = 1e15;
  const double nu = p[0];
  if (!(nu >= least_freedom && nu <= most_freedom)) {
    throw InputError(concat("needs 0.5 to 1e15 degrees of freedom, not ", exact_text(nu)));
  }
  // Γ(ν / 2) / Γ((ν + 1) / 2), without the cancellation of two large logarithms.
  const long double gamma_ratio = boost::math::tgamma_delta_ratio(nu / 2.0L, 0.5L);
  return {.name = "student",
          .parameters = p,
          .location = p[1],
          .scale = p[2],
          .shape = {nu},
          .normaliser = 1 / gamma_ratio / std::sqrt(nu * std::numbers::pi_v<long double>)};
}

Member cauchy(const std::vector<double>& p) { return student({1, p[0], p[1]}); }

Law student_law(const std::vector<double>& p) {
  const long double nu = p[0], location = p[1], scale = p[2];
  const long double log_constant = std::log(student(p).normaliser / scale);
  const auto square = [=](long double x) { return std::pow((x - location) / scale, 2) / nu; };
  return {.log_density =
              [=](long double x) { return log_constant - (nu + 1) / 2 * std::log1p(square(x)); },
          .tail =
              [=](long double x, bool upper) {
                const long double s = square(x);
                const long double outer =
                    beta_lower_tail(nu / 2, 0.5L, 1 / (1 + s), s / (1 + s)) / 2;
                return (x > location) == upper ? outer : 1 - outer;
              }};
}

Law cauchy_law(const std::vector<double>& p) { return student_law({1, p[0], p[1]}); }

double student_log_shape(ShapeParameters shape, double z) {
  const double nu = shape[0];
  return -(nu + 1) / 2 * std::log1p(z * z / nu);
}

/// A least-squares fit settles only if the polynomials have fourth moments, which needs 4n < ν.
unsigned student_max_degree(ShapeParameters shape) {
  // The tails are heavier than the normal's for any ν, so the limit is below the normal's.
  constexpr double highest_degree = 6;
  return static_cast<unsigned>(std::clamp(std::ceil(shape[0] / 4) - 1, 0.0, highest_degree));
}

RecurrenceStep student_recurrence(ShapeParameters shape, double n) {
  const double nu = shape[0];
  return {0, n * nu * (nu - n + 1) / ((nu - 2 * n) * (nu - 2 * n + 2))};
}

/// With the scale √ν, the mapped weight is a power of a sine.
double student_mobius_scale(ShapeParameters shape, double scale, double for_normal) {
  return scale * std::min(std::sqrt(shape[0]), for_normal);
}

}  // namespace

const Family& student_family() {
  static const Family family{
      .forms = {{"student",
                 "student(nu), student(nu,mu,s)",
                 {"nu", "mu", "s"},
                 3,
                 {0, 1},
                 student_law,
                 student},
                named_form("student", {"nu", "location", "scale"}, student_law, student),
                {"cauchy", "cauchy(mu,s)", {"mu", "s"}, 2, {0, 1}, cauchy_law, cauchy},
                named_form("cauchy", {"location", "scale"}, cauchy_law, cauchy)},
      .add_log_shape = [](ShapeBatch batch) { return HWY_DYNAMIC_DISPATCH(add_log_shape)(batch); },
      .scalar_log_shape = student_log_shape,
      .max_degree = student_max_degree,
      .recurrence = student_recurrence,
      .mobius_scale = student_mobius_scale,
  };
  return family;
}

}  // namespace mobiq
#endif
