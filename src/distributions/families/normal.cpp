// The normal distribution, with the shape exp(-z² / 2) and the Hermite polynomials.
#include <algorithm>
#include <bit>
#include <numbers>

#include "distributions/family.hpp"
#include "distributions/laws/special_functions.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "distributions/families/normal.cpp"
#include <hwy/foreach_target.h>

#include "distributions/kernels-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {
namespace {

void add_log_shape(ShapeBatch batch) {
  add_log_shape_by(batch, [](Vec z) HWY_ATTR { return splat(-0.5) * z * z; });
}

// The normal quantile uses the rational functions of M. J. Wichura, Algorithm AS 241, Applied
// Statistics 37 (1988), good to 1e-16.
constexpr double normal_tail_start = 0.075;

/// u - 1/2.
HWY_INLINE Vec from_the_median(Vec tail) { return tail - hn::CopySignToAbs(splat(0.5), tail); }

/// Near the median, the quantile is the first of these over the second, at q = u - 1/2.
HWY_INLINE Vec normal_centre_numerator(Vec q) {
  return q * polynomial(fused(hn::Neg(q), q, splat(0.180625)), 3.3871328727963666080,
                        133.14166789178437745, 1971.5909503065514427, 13731.693765509461125,
                        45921.953931549871457, 67265.770927008700853, 33430.575583588128105,
                        2509.0809287301226727);
}

HWY_INLINE Vec normal_centre_denominator(Vec q) {
  return polynomial(fused(hn::Neg(q), q, splat(0.180625)), 1., 42.313330701600911252,
                    687.18700749205790830, 5394.1960214247511077, 21213.794301586595867,
                    39307.895800092710610, 28729.085735721942674, 5226.4952788528545610);
}

/// `r` is the root of -log |tail|.
HWY_INLINE Vec normal_quantile_tail(Vec tail, Vec r) {
  const Vec s = r - splat(1.6);
  Vec size = polynomial(s, 1.42343711074968357734, 4.63033784615654529590, 5.76949722146069140550,
                        3.64784832476320460504, 1.27045825245236838258, 0.241780725177450611770,
                        2.27238449892691845833e-2, 7.74545014278341407640e-4) /
             polynomial(s, 1., 2.05319162663775882187, 1.67638483018380384940,
                        0.689767334985100004550, 0.148103976427480074590, 1.51986665636164571966e-2,
                        5.47593808499534494600e-4, 1.05075007164441684324e-9);
  const auto far = r > splat(5);
  if (!hn::AllFalse(Doubles{}, far)) {
    const Vec t = r - splat(5);
    size = hn::IfThenElse(
        far,
        polynomial(t, 6.65790464350110377720, 5.46378491116411436990, 1.78482653991729133580,
                   0.296560571828504891230, 2.65321895265761230930e-2, 1.24266094738807843860e-3,
                   2.71155556874348757815e-5, 2.01033439929228813265e-7) /
            polynomial(t, 1., 0.599832206555887937690, 0.136929880922735805310,
                       1.48753612908506148525e-2, 7.86869131145613259100e-4,
                       1.84631831751005468180e-5, 1.42151175831644588870e-7,
                       2.04426310338993978564e-15),
        size);
  }
  return hn::CopySignToAbs(size, hn::Neg(tail));
}

HWY_INLINE hn::Mask<Doubles> is_far(Vec tail) { return hn::Abs(tail) < splat(normal_tail_start); }

/// The scratch arrays of a block stay in the first-level cache.
constexpr std::size_t quantile_block = 512;

/// The few points of a block that are in the tails, packed together, so that most vectors skip the
/// logarithm.
struct FarPoints {
  alignas(Vec) std::array<double, quantile_block + lanes> values;
  std::size_t count;

#if HWY_TARGET <= HWY_AVX3
  std::array<__mmask8, quantile_block / lanes> masks;

  /// Leaves the signed tails of all points in `x`.
  HWY_INLINE void pack(const std::uint64_t* cube, std::size_t size, double* x) {
    std::size_t found = 0;
    for (std::size_t i = 0; i < size; i += lanes) {
      const Vec tail = signed_tail(load(cube + i));
      store(tail, x + i);
      const __mmask8 far = masks[i / lanes] = is_far(tail).raw;
      _mm512_storeu_pd(&values[found], _mm512_maskz_compress_pd(far, tail.raw));
      found += std::popcount(far);
    }
    count = found;
  }

  HWY_INLINE void unpack(std::size_t size, double* x) const {
    for (std::size_t i = 0, taken = 0; i < size; i += lanes) {
      const __mmask8 far = masks[i / lanes];
      _mm512_storeu_pd(x + i,
                       _mm512_mask_expand_pd(load(x + i).raw, far, load(&values[taken]).raw));
      taken += std::popcount(far);
    }
  }
#else
  std::array<std::size_t, quantile_block> places;

  HWY_INLINE void pack(const std::uint64_t* cube, std::size_t size, double* x) {
    std::size_t found = 0;
    for (std::size_t first = 0; first < size; first += 64) {
      std::uint64_t far = 0;
      for (std::size_t i = 0; i < std::min<std::size_t>(size - first, 64); i += lanes) {
        const Vec tail = signed_tail(load(cube + first + i));
        store(tail, x + first + i);
        far |= lane_bits(is_far(tail)) << i;
      }
      for (; far != 0; far &= far - 1) places[found++] = first + std::countr_zero(far);
    }
    for (std::size_t k = 0; k < found; ++k) values[k] = x[places[k]];
    count = found;
  }

  HWY_INLINE void unpack(std::size_t /*size*/, double* x) const {
    for (std::size_t k = 0; k < count; ++k) x[places[k]] = values[k];
  }
#endif
};

void quantiles(QuantileBatch batch) {
  const Vec centre = splat(batch.location), scale = splat(batch.scale);
  FarPoints far;
  alignas(Vec) std::array<double, quantile_block + lanes> roots;
  for (std::size_t first = 0; first < batch.count; first += quantile_block) {
    const std::size_t size = std::min(batch.count - first, quantile_block);
    double *const x = batch.x + first, *const packed = far.values.data();
    far.pack(batch.cube + first, size, x);
    const std::size_t tails = far.count;
    store(splat(normal_tail_start), packed + tails);
    for (std::size_t i = 0; i < size; i += lanes) {
      const Vec q = from_the_median(load(x + i));
      store(normal_centre_denominator(q), &roots[i]);
      store(normal_centre_numerator(q), x + i);
    }
    for (std::size_t i = 0; i < size; i += lanes)
      store(fused(load(x + i) / load(&roots[i]), scale, centre), x + i);
    for (std::size_t k = 0; k < tails; k += lanes)
      store(log_of_normal(hn::Abs(load(packed + k))), &roots[k]);
    for (std::size_t k = 0; k < tails; k += lanes)
      store(hn::Sqrt(hn::Neg(load(&roots[k]))), &roots[k]);
    for (std::size_t k = 0; k < tails; k += lanes)
      store(fused(normal_quantile_tail(load(packed + k), load(&roots[k])), scale, centre),
            packed + k);
    far.unpack(size, x);
  }
}

}  // namespace
}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {
namespace {

HWY_EXPORT(add_log_shape);
HWY_EXPORT(quantiles);

Member normal(const std::vector<double>& p) {
  return {.name = "normal",
          .parameters = p,
          .location = p[0],
          .scale = p[1],
          .normaliser = 1 / std::sqrt(2 * std::numbers::pi_v<long double>)};
}

Law normal_law(const std::vector<double>& p) {
  const long double mean = p[0], deviation = p[1];
  const auto score = [=](long double x) { return (x - mean) / deviation; };
  const long double log_constant = std::log(normal(p).normaliser / deviation);
  return {
      .log_density = [=](long double x) { return log_constant - score(x) * score(x) / 2; },
      .tail = [=](long double x, bool upper) { return normal_tail(upper ? score(x) : -score(x)); }};
}

/// The square of a higher polynomial has its mass further out than a pilot's points reach.
constexpr unsigned highest_degree = 10;

}  // namespace

const Family& normal_family() {
  static const Family family{
      .forms = {{"normal", "normal(mu,sigma)", {"mu", "sigma"}, 2, {0, 1}, normal_law, normal},
                named_form("normal", {"mean", "sd"}, normal_law, normal)},
      .add_log_shape = [](ShapeBatch batch) { return HWY_DYNAMIC_DISPATCH(add_log_shape)(batch); },
      .scalar_log_shape = [](ShapeParameters, double z) { return -z * z / 2; },
      .quantiles = [](QuantileBatch batch) { return HWY_DYNAMIC_DISPATCH(quantiles)(batch); },
      .max_degree = [](ShapeParameters) { return highest_degree; },
      .recurrence =
          [](ShapeParameters, double n) {
            return RecurrenceStep{0, n};
          },
      .has_all_moments = true,
  };
  return family;
}

}  // namespace mobiq
#endif
