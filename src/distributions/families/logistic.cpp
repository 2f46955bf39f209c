// The logistic distribution, with the shape exp(-z) / (1 + exp(-z))².
#include <numbers>

#include "distributions/family.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "distributions/families/logistic.cpp"
#include <hwy/foreach_target.h>

#include "distributions/kernels-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {
namespace {

void add_log_shape(ShapeBatch batch) {
  add_log_shape_by(batch, [](Vec z) HWY_ATTR {
    return fused(splat(-2), log1p(exp(hn::Neg(hn::Abs(z)))), hn::Neg(hn::Abs(z)));
  });
}

void quantiles(QuantileBatch batch) {
  quantiles_by(batch, [](Vec tail) HWY_ATTR {
    const Vec p = hn::Abs(tail);
    return hn::CopySignToAbs(log1p(fused(p, splat(-2), splat(1)) / p), hn::Neg(tail));
  });
}

}  // namespace
}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {
namespace {

HWY_EXPORT(add_log_shape);
HWY_EXPORT(quantiles);

Member logistic(const std::vector<double>& p) {
  return {.name = "logistic", .parameters = p, .location = p[0], .scale = p[1]};
}

Law logistic_law(const std::vector<double>& p) {
  const long double location = p[0], scale = p[1];
  return {.log_density =
              [=](long double x) {
                const long double size = std::abs(x - location) / scale;
                return -size - 2 * std::log1p(std::exp(-size)) - std::log(scale);
              },
          .tail =
              [=](long double x, bool upper) {
                return 1 / (1 + std::exp((upper ? x - location : location - x) / scale));
              }};
}

double logistic_log_shape(ShapeParameters /*shape*/, double z) {
  return -std::abs(z) - 2 * std::log1p(std::exp(-std::abs(z)));
}

/// The square of the polynomial of degree n has its mass near |z| = 2n, which few points reach.
constexpr unsigned highest_degree = 4;

RecurrenceStep logistic_recurrence(ShapeParameters /*shape*/, double n) {
  return {0, n * n * n * n * std::numbers::pi * std::numbers::pi / (4 * n * n - 1)};
}

/// The logistic is about as wide as a normal of this deviation. Its own is π / √3 = 1.81.
constexpr double normal_deviation = 1.75;

}  // namespace

const Family& logistic_family() {
  static const Family family{
      .forms = {{"logistic", "logistic(mu,s)", {"mu", "s"}, 2, {0, 1}, logistic_law, logistic},
                named_form("logistic", {"location", "scale"}, logistic_law, logistic)},
      .add_log_shape = [](ShapeBatch batch) { return HWY_DYNAMIC_DISPATCH(add_log_shape)(batch); },
      .scalar_log_shape = logistic_log_shape,
      .quantiles = [](QuantileBatch batch) { return HWY_DYNAMIC_DISPATCH(quantiles)(batch); },
      .max_degree = [](ShapeParameters) { return highest_degree; },
      .recurrence = logistic_recurrence,
      .has_all_moments = true,
      .mobius_scale = [](ShapeParameters, double scale,
                         double for_normal) { return scale * normal_deviation * for_normal; },
  };
  return family;
}

}  // namespace mobiq
#endif
