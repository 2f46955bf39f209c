#include "sums/sums.hpp"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sums/sums.cpp"
#include <hwy/foreach_target.h>

#include "simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

HWY_INLINE double largest_lane(Vec v) { return hn::GetLane(hn::MaxOfLanes(Doubles{}, v)); }

/// `count` is a multiple of the vector length, and no term exceeds `largest` in size.
template <bool Absolute>
BinnedSum bin(const double* terms, std::size_t count, double largest) {
  constexpr int width = BinnedSum::digit_bits;
  BinnedSum sum;
  // The place of the first digit: the largest term rounds to 0 at every higher one.
  const auto biased_exponent = static_cast<int>(std::bit_cast<std::uint64_t>(largest) >> 52);
  sum.top = std::max((biased_exponent - 1022 + 22 * width) / width - 22, BinnedSum::lowest_top);
  const Vec to_units =
      from_bits(splat_bits(static_cast<std::uint64_t>(1023 - width * sum.top) << 52));
  const Vec whole = splat(round_to_whole);
  Bits digits[BinnedSum::places] = {splat_bits(0), splat_bits(0), splat_bits(0)};
  for (std::size_t i = 0; i < count; i += lanes) {
    Vec rest = (Absolute ? hn::Abs(load(terms + i)) : load(terms + i)) * to_units;
    for (Bits& digit : digits) {
      const Vec rounded = rest + whole;
      digit += bits_of(rounded);
      rest = (rest - (rounded - whole)) * splat(0x1p48);
    }
  }
  // Each lane loses its offset first, since a sum across lanes may be signed and must not overflow.
  const Bits offset = splat_bits(count / lanes * std::bit_cast<std::uint64_t>(round_to_whole));
  for (std::size_t k = 0; k < BinnedSum::places; ++k)
    sum.digits[k] =
        hn::GetLane(hn::SumOfLanes(Signed{}, hn::BitCast(Signed{}, digits[k] - offset)));
  return sum;
}

double weight_of(double size, const double* terms, const double* weights, std::size_t count) {
  Vec least = splat(infinity);
  for (std::size_t i = 0; i < count; i += lanes) {
    least = hn::Min(least, hn::IfThenElse(hn::Abs(load(terms + i)) == splat(size),
                                          load(weights + i), splat(infinity)));
  }
  return -largest_lane(hn::Neg(least));
}

bool add_terms(const Terms& terms, TermSums& sums) {
  alignas(Vec) std::array<double, max_batch> plain, controlled;
  Vec largest = splat(0), largest_controlled = splat(0), fringe = splat(0);
  Vec zero_unless_bad = splat(0);
  Vec high = splat(terms.values[0]), low = high;
  const Vec first = high;
  const Vec fringe_weight = splat(terms.fringe_weight);
  std::size_t i = 0;
  for (; i < terms.count; i += lanes) {
    const auto used = hn::FirstN(Doubles{}, std::min(lanes, terms.count - i));
    const Vec value = hn::IfThenElse(used, load(terms.values + i), first);
    const Vec weight = hn::IfThenElseZero(used, load(terms.weights + i));
    const Vec term = value * weight;
    store(term, &plain[i]);
    zero_unless_bad = hn::Or(zero_unless_bad, term * splat(0));
    largest = hn::Max(largest, hn::Abs(term));
    fringe = hn::Max(fringe, hn::IfThenElseZero(weight < fringe_weight, hn::Abs(term)));
    low = hn::Min(low, value);
    high = hn::Max(high, value);
    if (!terms.control) continue;
    const Vec rest = (value - hn::IfThenElseZero(used, load(terms.control + i))) * weight;
    store(rest, &controlled[i]);
    zero_unless_bad = hn::Or(zero_unless_bad, rest * splat(0));
    largest_controlled = hn::Max(largest_controlled, hn::Abs(rest));
  }
  if (!hn::AllTrue(Doubles{}, zero_unless_bad == splat(0))) return false;

  TermSums batch;
  batch.largest = largest_lane(largest);
  if (batch.largest > 0)
    batch.weight_of_largest = weight_of(batch.largest, plain.data(), terms.weights, i);
  batch.largest_on_fringe = largest_lane(fringe);
  // Adding 0 turns -0 into 0, which the order of the terms would otherwise choose between.
  batch.low = -largest_lane(hn::Neg(low)) + 0.0;
  batch.high = largest_lane(high) + 0.0;
  batch.magnitude = bin<true>(plain.data(), i, batch.largest);
  batch.sum = terms.control   ? bin<false>(controlled.data(), i, largest_lane(largest_controlled))
              : batch.low < 0 ? bin<false>(plain.data(), i, batch.largest)
                              : batch.magnitude;
  sums += batch;
  return true;
}

std::size_t sum_columns(Nodes values, Nodes subtracted, const double* weights, BinnedSum* sums) {
  alignas(Vec) std::array<double, max_batch> terms, squares;
  for (std::size_t k = 0; k < values.columns(); ++k) {
    Vec largest = splat(0), largest_square = splat(0), zero_unless_bad = splat(0);
    std::size_t i = 0;
    for (; i < values.size(); i += lanes) {
      const auto used = hn::FirstN(Doubles{}, std::min(lanes, values.size() - i));
      const Vec value = load(values[k].data() + i);
      const Vec less = subtracted.columns() > 0 ? load(subtracted[k].data() + i) : splat(0);
      const Vec term = hn::IfThenElseZero(used, (value - less) * load(weights + i));
      const Vec square = hn::IfThenElseZero(used, term * (value + less));
      store(term, &terms[i]);
      store(square, &squares[i]);
      zero_unless_bad = hn::Or(zero_unless_bad, square * splat(0));
      largest = hn::Max(largest, hn::Abs(term));
      largest_square = hn::Max(largest_square, hn::Abs(square));
    }
    if (!hn::AllTrue(Doubles{}, zero_unless_bad == splat(0))) return k;
    sums[2 * k] += bin<false>(terms.data(), i, largest_lane(largest));
    sums[2 * k + 1] += bin<false>(squares.data(), i, largest_lane(largest_square));
  }
  return values.columns();
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {

HWY_EXPORT(add_terms);
HWY_EXPORT(sum_columns);

std::size_t sum_columns(Nodes values, Nodes subtracted, const double* weights, BinnedSum* sums) {
  std::fill_n(sums, 2 * values.columns(), BinnedSum{});
  for (std::size_t first = 0; first < values.size(); first += max_batch) {
    const auto part = [&](const Nodes& of) {
      return Nodes(of[0].data() + first, std::min(max_batch, values.size() - first), of.columns(),
                   of.stride());
    };
    const std::size_t bad = HWY_DYNAMIC_DISPATCH(sum_columns)(
        part(values), subtracted.columns() > 0 ? part(subtracted) : subtracted, weights + first,
        sums);
    if (bad < values.columns()) return bad;
  }
  return values.columns();
}

bool add_terms(const Terms& terms, TermSums& sums) {
  TermSums all = sums;
  for (std::size_t first = 0; first < terms.count; first += max_batch) {
    const Terms part{terms.values + first, terms.control ? terms.control + first : nullptr,
                     terms.weights + first, std::min(max_batch, terms.count - first),
                     terms.fringe_weight};
    if (!HWY_DYNAMIC_DISPATCH(add_terms)(part, all)) return false;
  }
  sums = all;
  return true;
}

BinnedSum& BinnedSum::operator+=(const BinnedSum& other) {
  BinnedSum lower = other;
  if (lower.top > top) std::swap(lower, *this);
  const std::int64_t gap = top - lower.top;
  for (std::int64_t k = gap; k < places; ++k) digits[k] += lower.digits[k - gap];
  return *this;
}

long double BinnedSum::value() const {
  // With the carries done first, the digits cannot cancel each other.
  auto carried = digits;
  for (std::size_t k = places - 1; k > 0; --k) {
    const __int128_t carry = (carried[k] + (__int128_t{1} << (digit_bits - 1))) >> digit_bits;
    carried[k - 1] += carry;
    carried[k] -= carry * (__int128_t{1} << digit_bits);
  }
  long double total = 0;
  for (std::size_t k = places; k-- > 0;)
    total = total * 0x1p-48L + static_cast<long double>(carried[k]);
  return std::ldexp(total, digit_bits * static_cast<int>(top));
}

TermSums& TermSums::operator+=(const TermSums& other) {
  sum += other.sum;
  magnitude += other.magnitude;
  if (std::pair(other.largest, -other.weight_of_largest) > std::pair(largest, -weight_of_largest)) {
    largest = other.largest;
    weight_of_largest = other.weight_of_largest;
  }
  largest_on_fringe = std::max(largest_on_fringe, other.largest_on_fringe);
  low = std::min(low, other.low);
  high = std::max(high, other.high);
  return *this;
}

}  // namespace mobiq
#endif
