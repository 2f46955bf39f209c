#include "maps/kernels.hpp"

#include <algorithm>

#include "maps/log_axis.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "maps/kernels.cpp"
#include <hwy/foreach_target.h>

#include "maps/quantiles-inl.hpp"
#include "simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

void fold_tent(std::uint64_t* cube, std::size_t count) {
  for (std::size_t i = 0; i < count; i += lanes) {
    const Bits u = load(cube + i);
    store((u + u) ^ (splat_bits(0) - hn::ShiftRight<63>(u)), cube + i);
  }
}

template <Family Kind>
HWY_INLINE Vec log_shape(Vec z, double freedom) {
  if constexpr (Kind == Family::normal) return splat(-0.5) * z * z;
  if constexpr (Kind == Family::logistic) {
    return fused(splat(-2), log1p(exp(hn::Neg(hn::Abs(z)))), hn::Neg(hn::Abs(z)));
  }
  if constexpr (Kind == Family::student) {
    return splat(-(freedom + 1) / 2) * log1p(z * z * splat(1 / freedom));
  }
  return splat(0);
}

template <Family Kind>
void map_mobius_for(const Density& density, double centre, double scale, const std::uint64_t* cube,
                    std::size_t count, double* x, PartialWeights weights) {
  const Vec slope = splat(scale / density.scale);
  const Vec offset = splat((centre - density.location) / density.scale);
  const double freedom = density.freedom;
  // Several short loops, since a CPU overlaps only a few turns of a long chain of operations.
  for (std::size_t i = 0; i < count; i += lanes) store(signed_tail(load(cube + i)), x + i);
  for (std::size_t i = 0; i < count; i += lanes) store(cauchy_quantile(load(x + i)), x + i);
  for (std::size_t i = 0; i < count; i += lanes) {
    const Vec t = load(x + i);
    store(fused(t, splat(scale), splat(centre)), x + i);
    store(load(weights.factor + i) * fused(t, t, splat(1)), weights.factor + i);
    store(load(weights.logarithm + i) + log_shape<Kind>(fused(t, slope, offset), freedom),
          weights.logarithm + i);
  }
}

void map_mobius(const Density& density, double centre, double scale, const std::uint64_t* cube,
                std::size_t count, double* x, PartialWeights weights) {
  auto* map = map_mobius_for<Family::by_values>;
  if (density.family == Family::normal) map = map_mobius_for<Family::normal>;
  if (density.family == Family::logistic) map = map_mobius_for<Family::logistic>;
  if (density.family == Family::student) map = map_mobius_for<Family::student>;
  map(density, centre, scale, cube, count, x, weights);
}

void map_log_axis(const Density& density, std::size_t count, double* x, double* logarithm) {
  const bool bounded = is_bounded(density);
  const bool has_pole = density.low.exponent < 0 || density.high.exponent < 0;
  const double width = bounded ? density.high.x - density.low.x : 1;
  const auto [least, greatest] = innermost_nodes(density);
  // A node is measured from the lower end if its y is below this.
  const double divide = bounded ? 0 : std::isfinite(density.low.x) ? infinity : -infinity;
  // Past this exp overflows, and the node is outside any map's limits.
  const Vec highest_power = splat(700);
  for (std::size_t i = 0; i < count; i += lanes) {
    const Vec y = load(x + i);
    const auto lower = y < splat(divide);
    const auto by_end = [&](double low, double high)
                            HWY_ATTR { return hn::IfThenElse(lower, splat(low), splat(high)); };
    Vec log_share = hn::Min(y * by_end(1, -1), highest_power), log_slope = log_share;
    Vec share = exp(log_share);
    if (bounded) {
      const Vec log_divisor = log1p(share);
      share = share / (share + splat(1));
      log_share -= log_divisor;
      log_slope = log_share - log_divisor;
    }
    const Vec end = by_end(density.low.x, density.high.x);
    const Vec node =
        hn::Min(hn::Max(fused(share, by_end(width, -width), end), splat(least)), splat(greatest));
    if (has_pole) {
      const Vec exponent = hn::Min(by_end(density.low.exponent, density.high.exponent), splat(0));
      const Vec log_rounded_share = log(hn::Abs(node - end) / splat(width));
      log_slope = fused(exponent, log_share - log_rounded_share, log_slope);
    }
    store(node, x + i);
    store(load(logarithm + i) + log_slope, logarithm + i);
  }
}

/// Stores the signed tails of at most 64 points, and returns a bit for each that is far out.
HWY_INLINE std::uint64_t store_tails(const std::uint64_t* cube, std::size_t count, double* tails) {
  std::uint64_t far = 0;
  for (std::size_t i = 0; i < count; i += lanes) {
    const Vec tail = signed_tail(load(cube + i));
    store(tail, tails + i);
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(Doubles{}, hn::Abs(tail) < splat(normal_tail_start), bits.data());
    far |= std::uint64_t{bits[0]} << i;
  }
  return far;
}

/// The few points in the tails are packed together, so that most vectors skip the logarithm.
void map_normal(Vec centre, Vec scale, const std::uint64_t* cube, std::size_t count, double* x) {
  constexpr std::size_t block = 512;
  std::array<double, block + lanes> packed, roots;
  std::array<std::size_t, block> places;
  for (std::size_t first = 0; first < count; first += block) {
    const std::size_t end = std::min(count, first + block);
    std::size_t tails = 0;
    for (std::size_t i = first; i < end; i += 64) {
      std::uint64_t far = store_tails(cube + i, std::min<std::size_t>(end - i, 64), x + i);
      for (; far != 0; far &= far - 1) places[tails++] = i + std::countr_zero(far);
    }
    for (std::size_t k = 0; k < tails; ++k) packed[k] = x[places[k]];
    store(splat(normal_tail_start), &packed[tails]);
    for (std::size_t i = first; i < end; i += lanes) {
      const Vec q = from_the_median(load(x + i));
      store(normal_centre_denominator(q), &roots[i - first]);
      store(normal_centre_numerator(q), x + i);
    }
    for (std::size_t i = first; i < end; i += lanes)
      store(fused(load(x + i) / load(&roots[i - first]), scale, centre), x + i);
    for (std::size_t k = 0; k < tails; k += lanes)
      store(log_of_normal(hn::Abs(load(&packed[k]))), &roots[k]);
    for (std::size_t k = 0; k < tails; k += lanes)
      store(hn::Sqrt(hn::Neg(load(&roots[k]))), &roots[k]);
    for (std::size_t k = 0; k < tails; k += lanes) {
      store(fused(normal_quantile_tail(load(&packed[k]), load(&roots[k])), scale, centre),
            &packed[k]);
    }
    for (std::size_t k = 0; k < tails; ++k) x[places[k]] = packed[k];
  }
}

void map_inverse_cdf(const Density& density, double centre, double scale, const std::uint64_t* cube,
                     std::size_t count, double* x) {
  if (density.family == Family::normal) {
    return map_normal(splat(centre), splat(scale), cube, count, x);
  }
  for (std::size_t i = 0; i < count; i += lanes) {
    const Vec tail = signed_tail(load(cube + i));
    const Vec standard = density.family == Family::uniform ? uniform_quantile(tail)
                         : density.family == Family::logistic
                             ? logistic_quantile(tail)
                             : tabulated_quantile(*density.quantiles, tail);
    store(fused(standard, splat(scale), splat(centre)), x + i);
  }
}

void add_normal_ratio(const Density& density, double centre, double scale, const double* x,
                      std::size_t count, double* logarithm) {
  const Vec per_scale = splat(1 / scale);
  const Vec per_deviation = splat(1 / density.scale);
  const Vec mean = splat(density.location);
  for (std::size_t i = 0; i < count; i += lanes) {
    const Vec drawn = (load(x + i) - splat(centre)) * per_scale;
    const Vec wanted = (load(x + i) - mean) * per_deviation;
    store(fused(splat(0.5) * (drawn - wanted), drawn + wanted, load(logarithm + i)), logarithm + i);
  }
}

void move_to_logarithm(double* values, std::size_t count, double* logarithm) {
  for (std::size_t i = 0; i < count; i += lanes) {
    store(load(logarithm + i) + log(load(values + i)), logarithm + i);
    store(splat(1), values + i);
  }
}

void exponentiate_weights(PartialWeights weights, double constant, double cutoff, std::size_t count,
                          double* out) {
  // The factor's power of two joins the logarithm, so that neither leaves the range on its own.
  const Vec log_cutoff = splat(std::log(cutoff) - 1);
  for (std::size_t i = 0; i < count; i += lanes) {
    const Bits factor = bits_of(load(weights.factor + i));
    const Vec power =
        from_bits(hn::ShiftRight<52>(factor) | bits_of(splat(0x1p52))) - splat(0x1p52 + 1023);
    const Vec rest = from_bits((factor & splat_bits(0x000FFFFFFFFFFFFF)) | bits_of(splat(1)));
    const Vec total =
        fused(power, splat(ln2_high), fused(power, splat(ln2_low), load(weights.logarithm + i))) +
        splat(constant);
    const auto far = total < log_cutoff;
    const Vec weight = rest * exp(hn::IfThenZeroElse(far, total));
    store(hn::IfThenZeroElse(hn::Or(far, weight < splat(cutoff)), weight), out + i);
  }
}

void student_shape(double freedom, const double* x, std::size_t count, double* out) {
  for (std::size_t i = 0; i < count; i += lanes) {
    store(exp(log_shape<Family::student>(load(x + i), freedom)), out + i);
  }
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {

HWY_EXPORT(fold_tent);
HWY_EXPORT(map_mobius);
HWY_EXPORT(map_log_axis);
HWY_EXPORT(map_inverse_cdf);
HWY_EXPORT(add_normal_ratio);
HWY_EXPORT(move_to_logarithm);
HWY_EXPORT(exponentiate_weights);
HWY_EXPORT(student_shape);

void fold_tent(std::uint64_t* cube, std::size_t count) {
  HWY_DYNAMIC_DISPATCH(fold_tent)(cube, count);
}

void map_mobius(const Density& density, double centre, double scale, const std::uint64_t* cube,
                std::size_t count, double* x, PartialWeights weights) {
  HWY_DYNAMIC_DISPATCH(map_mobius)(density, centre, scale, cube, count, x, weights);
}

void map_log_axis(const Density& density, std::size_t count, double* x, double* logarithm) {
  HWY_DYNAMIC_DISPATCH(map_log_axis)(density, count, x, logarithm);
}

void map_inverse_cdf(const Density& density, double centre, double scale, const std::uint64_t* cube,
                     std::size_t count, double* x) {
  HWY_DYNAMIC_DISPATCH(map_inverse_cdf)(density, centre, scale, cube, count, x);
}

void add_normal_ratio(const Density& density, double centre, double scale, const double* x,
                      std::size_t count, double* logarithm) {
  HWY_DYNAMIC_DISPATCH(add_normal_ratio)(density, centre, scale, x, count, logarithm);
}

void move_to_logarithm(double* values, std::size_t count, double* logarithm) {
  HWY_DYNAMIC_DISPATCH(move_to_logarithm)(values, count, logarithm);
}

void exponentiate_weights(PartialWeights weights, double constant, double cutoff, std::size_t count,
                          double* out) {
  HWY_DYNAMIC_DISPATCH(exponentiate_weights)(weights, constant, cutoff, count, out);
}

void student_shape(double freedom, const double* x, std::size_t count, double* out) {
  HWY_DYNAMIC_DISPATCH(student_shape)(freedom, x, count, out);
}

}  // namespace mobiq
#endif
