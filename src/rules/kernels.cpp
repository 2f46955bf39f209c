#include "rules/kernels.hpp"

#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rules/kernels.cpp"
#include <hwy/foreach_target.h>

#include "simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

template <Combine How, class Word>
HWY_INLINE Word combined(Word a, Word b) {
  if constexpr (How == Combine::add) return a + b;
  return a ^ b;
}

/// Splits the range into aligned blocks of 2^m points. In a block, the second half is the first
/// combined with one column, so each value costs one operation.
template <Combine How>
void combine_blocks(const std::uint64_t* columns, std::uint64_t shift, std::uint64_t first,
                    std::size_t count, std::uint64_t* out) {
  while (count > 0) {
    const std::size_t block = std::size_t{1} << std::countr_zero(first | std::bit_floor(count));
    out[0] = shift;
    for (std::uint64_t rest = first; rest != 0; rest &= rest - 1) {
      out[0] = combined<How>(out[0], columns[std::countr_zero(rest)]);
    }
    std::size_t half = 1, bit = 0;
    if (block >= lanes) {
      // A vector that is loaded from single stores would have to wait for them.
      Bits start = splat_bits(out[0]);
      for (; half < lanes; half *= 2, ++bit) {
        const auto has_bit = hn::TestBit(hn::Iota(Unsigned{}, 0), splat_bits(half));
        start = combined<How>(start, hn::IfThenElseZero(has_bit, splat_bits(columns[bit])));
      }
      store(start, out);
    }
    for (; half < block; half *= 2, ++bit) {
      const std::uint64_t column = columns[bit];
      if (half < lanes) {
        for (std::size_t i = 0; i < half; ++i) out[half + i] = combined<How>(out[i], column);
        continue;
      }
#pragma GCC unroll 4
      for (std::size_t i = 0; i < half; i += lanes) {
        store(combined<How>(load(out + i), splat_bits(column)), out + half + i);
      }
    }
    first += block;
    out += block;
    count -= block;
  }
}

void combine_columns(Combine how, const std::uint64_t* columns, std::uint64_t shift,
                     std::uint64_t first, std::size_t count, std::uint64_t* out) {
  if (how == Combine::add) return combine_blocks<Combine::add>(columns, shift, first, count, out);
  combine_blocks<Combine::exclusive_or>(columns, shift, first, count, out);
}

/// Carries the quotient and the remainder of 2^64 i z / n along, so no rounding builds up.
void step_lattice(std::uint64_t z, std::uint64_t n, std::uint64_t shift, std::uint64_t first,
                  std::size_t count, std::uint64_t* out) {
  const auto divide = [&](std::uint64_t index, std::uint64_t& quotient, std::uint64_t& remainder) {
    const __uint128_t scaled = (__uint128_t{index} * z % n) << 64;
    quotient = static_cast<std::uint64_t>(scaled / n);
    remainder = static_cast<std::uint64_t>(scaled) - quotient * n;
  };
  std::array<std::uint64_t, lanes + 1> quotients{}, remainders{};
  for (std::size_t i = 0; i < lanes; ++i) divide(first + i, quotients[i], remainders[i]);
  divide(lanes, quotients[lanes], remainders[lanes]);

  Bits point = load(quotients.data()) + splat_bits(shift);
  Bits remainder = load(remainders.data());
  for (std::size_t i = 0; i < count; i += lanes) {
    store(point, out + i);
    remainder += splat_bits(remainders[lanes]);
    const Bits no_carry = hn::ShiftRight<63>(remainder - splat_bits(n));
    point += splat_bits(quotients[lanes] + 1) - no_carry;
    remainder -= (no_carry - splat_bits(1)) & splat_bits(n);
  }
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {

HWY_EXPORT(combine_columns);
HWY_EXPORT(step_lattice);

void combine_columns(Combine how, std::span<const std::uint64_t> columns, std::uint64_t shift,
                     std::uint64_t first, std::size_t count, std::uint64_t* out) {
  HWY_DYNAMIC_DISPATCH(combine_columns)(how, columns.data(), shift, first, count, out);
}

void step_lattice(std::uint64_t z, std::uint64_t n, std::uint64_t shift, std::uint64_t first,
                  std::size_t count, std::uint64_t* out) {
  HWY_DYNAMIC_DISPATCH(step_lattice)(z, n, shift, first, count, out);
}

}  // namespace mobiq
#endif
