// The loops that turn a family's formulas for one vector into its kernels, compiled once for each
// Highway target.
#if defined(MOBIQ_DISTRIBUTIONS_KERNELS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MOBIQ_DISTRIBUTIONS_KERNELS_INL
#undef MOBIQ_DISTRIBUTIONS_KERNELS_INL
#else
#define MOBIQ_DISTRIBUTIONS_KERNELS_INL
#endif

#include "distributions/family.hpp"
#include "simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

/// u in the lower half of the unit interval, and u - 1 in the upper. Its size is the probability of
/// the nearer tail, so both tails keep full precision. u = 0 counts as 2^-65.
HWY_INLINE Vec signed_tail(Bits u) {
  const Vec tail = hn::ConvertTo(Doubles{}, hn::BitCast(Signed{}, u)) * splat(0x1p-64);
  return hn::IfThenElse(tail == splat(0), splat(0x1p-65), tail);
}

/// `formula` takes z, and returns log shape(z).
template <class Formula>
HWY_INLINE void add_log_shape_by(ShapeBatch batch, const Formula& formula) {
  const Vec origin = splat(batch.origin), slope = splat(batch.slope), offset = splat(batch.offset);
  for (std::size_t i = 0; i < batch.count; i += lanes) {
    const Vec z = fused(load(batch.t + i) - origin, slope, offset);
    store(load(batch.logarithm + i) + formula(z), batch.logarithm + i);
  }
}

/// `formula` takes a `signed_tail`, and returns its z.
template <class Formula>
HWY_INLINE void quantiles_by(QuantileBatch batch, const Formula& formula) {
  const Vec location = splat(batch.location), scale = splat(batch.scale);
  for (std::size_t i = 0; i < batch.count; i += lanes) {
    store(fused(formula(signed_tail(load(batch.cube + i))), scale, location), batch.x + i);
  }
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
