// Vector arithmetic for kernels, compiled once for each Highway target.
//
// A lane's result depends on neither the target nor the other lanes, so a run has the same bits on
// every kind of node. Highway's own math functions do not promise that, nor cover the whole range.
#if defined(MOBIQ_SIMD_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MOBIQ_SIMD_MATH_INL
#undef MOBIQ_SIMD_MATH_INL
#else
#define MOBIQ_SIMD_MATH_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "mobiq/core/batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, batch_padding>;
using Signed = hn::RebindToSigned<Doubles>;
using Unsigned = hn::RebindToUnsigned<Doubles>;
using Vec = hn::Vec<Doubles>;
using Bits = hn::Vec<Unsigned>;
inline constexpr std::size_t lanes = hn::MaxLanes(Doubles{});

HWY_INLINE Vec splat(double value) { return hn::Set(Doubles{}, value); }
HWY_INLINE Bits splat_bits(std::uint64_t value) { return hn::Set(Unsigned{}, value); }
HWY_INLINE Vec load(const double* from) { return hn::LoadU(Doubles{}, from); }
HWY_INLINE Bits load(const std::uint64_t* from) { return hn::LoadU(Unsigned{}, from); }
HWY_INLINE void store(Vec value, double* to) { hn::StoreU(value, Doubles{}, to); }
HWY_INLINE void store(Bits value, std::uint64_t* to) { hn::StoreU(value, Unsigned{}, to); }
HWY_INLINE Bits bits_of(Vec value) { return hn::BitCast(Unsigned{}, value); }
HWY_INLINE Vec from_bits(Bits bits) { return hn::BitCast(Doubles{}, bits); }

/// Bit k says whether the mask has lane k.
HWY_INLINE std::uint64_t lane_bits(hn::Mask<Doubles> mask) {
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(Doubles{}, mask, bits.data());
  return bits[0];
}

/// a b + c with one rounding, also on targets whose MulAdd rounds twice.
HWY_INLINE Vec fused(Vec a, Vec b, Vec c) {
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128 || !HWY_NATIVE_FMA
  std::array<double, lanes> x{}, y{}, z{};
  store(a, x.data());
  store(b, y.data());
  store(c, z.data());
  for (std::size_t i = 0; i < lanes; ++i) x[i] = std::fma(x[i], y[i], z[i]);
  return load(x.data());
#else
  return hn::MulAdd(a, b, c);
#endif
}

/// The polynomial with these coefficients, lowest first.
template <class... Rest>
HWY_INLINE Vec polynomial(Vec x, double lowest, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return splat(lowest);
  } else {
    return fused(polynomial(x, rest...), x, splat(lowest));
  }
}

/// Adding this rounds to a whole number, which then stands in the low bits.
inline constexpr double round_to_whole = 0x1.8p52;
inline constexpr double ln2_high = 0x1.62e42fee00000p-1;
inline constexpr double ln2_low = 0x1.a39ef35793c76p-33;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// 2^k from k + round_to_whole.
HWY_INLINE Vec power_of_two(Vec rounded) {
  return from_bits(hn::ShiftLeft<52>(bits_of(rounded) + splat_bits(1023)));
}

/// x 2^k with one rounding, for x near 1 and a whole k of at most 1100 in size.
HWY_INLINE Vec times_power_of_two(Vec x, Vec k) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  return Vec{_mm512_maskz_scalef_pd(0xFF, x.raw, k.raw)};
#else
  // It is applied as two factors, since it alone may overflow or be subnormal.
  const Vec whole = splat(round_to_whole), half = fused(k, splat(0.5), whole);
  return x * power_of_two(half) * power_of_two(k - (half - whole) + whole);
#endif
}

/// e^x to about an ulp, for every x.
HWY_INLINE Vec exp(Vec x) {
  // Beyond these the result is already ∞ or 0.
  x = hn::IfThenElse(x > splat(710), splat(710), hn::IfThenElse(x < splat(-746), splat(-746), x));
  const Vec whole = splat(round_to_whole);
  const Vec k = fused(x, splat(std::numbers::log2e), whole) - whole;
  const Vec r = fused(k, splat(-ln2_low), fused(k, splat(-ln2_high), x));
  // Even and odd terms are summed apart, to halve the chain of dependent operations.
  const Vec r2 = r * r;
  const Vec even =
      polynomial(r2, 1. / 2, 1. / 24, 1. / 720, 1. / 40320, 1. / 3628800, 1. / 479001600);
  const Vec odd =
      polynomial(r2, 1. / 6, 1. / 120, 1. / 5040, 1. / 362880, 1. / 39916800, 1. / 6227020800);
  return times_power_of_two(splat(1) + fused(fused(odd, r, even), r2, r), k);
}

struct SplitNumber {
  Vec significand, exponent;
};

/// x = significand 2^exponent, with the significand in [least, 2 least) and a whole exponent. x is
/// finite and at least 2^-1022, and `least` is in (1/2, 1].
HWY_INLINE SplitNumber split_exponent(Vec x, double least) {
  const Bits least_bits = bits_of(splat(least));
  const Bits moved = bits_of(x) + (bits_of(splat(1)) - least_bits);
  // The exponent's field becomes the low bits of 2^52, which converts it to a double.
  return {from_bits((moved & splat_bits(0x000FFFFFFFFFFFFF)) + least_bits),
          from_bits(hn::ShiftRight<52>(moved) | bits_of(splat(0x1p52))) - splat(0x1p52 + 1023)};
}

/// log(x 2^shift) to about an ulp, for finite x of at least 2^-1022.
HWY_INLINE Vec log_of_normal(Vec x, Vec shift = splat(0)) {
  const auto [significand, exponent] = split_exponent(x, std::numbers::sqrt2 / 2);
  const Vec k = exponent + shift;
  const Vec f = significand - splat(1);
  // log(1 + f) = 2 atanh(s), and 2 s = f - s f.
  const Vec s = f / (f + splat(2));
  const Vec s2 = s * s;
  const Vec s4 = s2 * s2;
  const Vec series = fused(polynomial(s4, 2. / 5, 2. / 9, 2. / 13, 2. / 17, 2. / 21), s2,
                           polynomial(s4, 2. / 3, 2. / 7, 2. / 11, 2. / 15, 2. / 19));
  const Vec small = fused(s, fused(series, s2, hn::Neg(f)), k * splat(ln2_low));
  return fused(k, splat(ln2_high), f + small);
}

/// log x for every x.
HWY_INLINE Vec log(Vec x) {
  const auto tiny = x < splat(0x1p-1022);
  const Vec regular = log_of_normal(hn::IfThenElse(tiny, x * splat(0x1p54), x),
                                    hn::IfThenElseZero(tiny, splat(-54)));
  const Vec at_edge = hn::IfThenElse(x == splat(0), splat(-infinity),
                                     hn::IfThenElse(x < splat(0), splat(std::nan("")), x));
  return hn::IfThenElse(hn::And(x > splat(0), x < splat(infinity)), regular, at_edge);
}

/// log(1 + x) for every x.
HWY_INLINE Vec log1p(Vec x) {
  const Vec sum = splat(1) + x;
  const Vec lost = (x - (sum - splat(1))) / sum;
  return log(sum) + hn::IfThenElseZero(hn::And(sum > splat(0), sum < splat(infinity)), lost);
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
