// The uniform distribution, with the shape 1 for z in [-1, 1], and the Legendre polynomials.
#include "distributions/family.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "distributions/families/uniform.cpp"
#include <hwy/foreach_target.h>

#include "distributions/kernels-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {
namespace {

void quantiles(QuantileBatch batch) {
  quantiles_by(batch, [](Vec tail) HWY_ATTR {
    // Nodes stop short of the ends, where integrands on an interval are often singular.
    const Vec size = hn::Min(fused(hn::Abs(tail), splat(-2), splat(1)), splat(1 - 0x1p-53));
    return hn::CopySignToAbs(size, hn::Neg(tail));
  });
}

}  // namespace
}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {
namespace {

HWY_EXPORT(quantiles);

Member uniform(const std::vector<double>& p) {
  const double low = p[0], high = p[1];
  return {.name = "uniform",
          .parameters = p,
          .location = (low + high) / 2,
          .scale = (high - low) / 2,
          .normaliser = 0.5L,
          .low = {low},
          .high = {high},
          .scale_requirement = "a lower end below its upper one"};
}

Law uniform_law(const std::vector<double>& p) {
  const long double low = p[0], high = p[1];
  return {.log_density = [=](long double /*x*/) { return -std::log(high - low); },
          .tail = [=](long double x,
                      bool upper) { return (upper ? high - x : x - low) / (high - low); },
          .low = {p[0]},
          .high = {p[1]}};
}

/// These polynomials are bounded by √(2n + 1), so that a fit can bear high degrees.
constexpr unsigned highest_degree = 24;

RecurrenceStep legendre_recurrence(ShapeParameters /*shape*/, double n) {
  return {0, n * n / (4 * n * n - 1)};
}

}  // namespace

const Family& uniform_family() {
  static const Family family{
      .forms = {named_form("uniform", {"low", "high"}, uniform_law, uniform),
                {"uniform", "uniform(a,b)", {"a", "b"}, 2, {0, 1}, uniform_law, uniform}},
      // No map that a uniform weight may have puts a node outside its range.
      .add_log_shape = [](ShapeBatch) {},
      .quantiles = [](QuantileBatch batch) { return HWY_DYNAMIC_DISPATCH(quantiles)(batch); },
      .max_degree = [](ShapeParameters) { return highest_degree; },
      .recurrence = legendre_recurrence,
      .has_all_moments = true,
  };
  return family;
}

}  // namespace mobiq
#endif
