#include "maps/kernels.hpp"

#include <bit>

#include "maps/log_axis.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "maps/kernels.cpp"
#include <hwy/foreach_target.h>

#include "distributions/kernels-inl.hpp"
#include "simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

void fold_tent(std::uint64_t* cube, std::size_t count) {
  for (std::size_t i = 0; i < count; i += lanes) {
    const Bits u = load(cube + i);
    store((u + u) ^ (splat_bits(0) - hn::ShiftRight<63>(u)), cube + i);
  }
}

/// -cot(π u). With its pole and zeros divided out, the rest is a rational function of the tail's
/// square, which interpolates at nine Chebyshev points of [0, 1/4] and is good to 4e-17.
HWY_INLINE Vec cauchy_quantile(Vec tail) {
  const Vec s = tail * tail;
  return fused(tail, tail, splat(-0.25)) *
         polynomial(s, 1., -0.6761096738563748, 0.11503503652484373, -0.005448833773817454,
                    3.699615619207746e-05) /
         (tail * polynomial(s, 0.7853981633974483, -1.0887515596668527, 0.3326697890790875,
                            -0.029956464233569673, 0.0006400715651383609));
}

/// `use` takes the index and the value of t.
template <class Use>
HWY_INLINE void map_mobius_and(const MobiusBatch batch, const Use& use) {
  const auto [centre, scale, cube, count, x, factor] = batch;
  // The loops are short, since a CPU overlaps only a few turns of a long chain of operations.
  for (std::size_t i = 0; i < count; i += lanes) store(signed_tail(load(cube + i)), x + i);
  for (std::size_t i = 0; i < count; i += lanes) {
    const Vec standard = cauchy_quantile(load(x + i));
    store(fused(standard, splat(scale), splat(centre)), x + i);
    store(load(factor + i) * fused(standard, standard, splat(1)), factor + i);
    use(i, standard);
  }
}

void map_mobius(MobiusBatch batch, double* t) {
  map_mobius_and(batch, [t](std::size_t i, Vec standard) HWY_ATTR { store(standard, t + i); });
}

void map_mobius_on_normal(MobiusBatch batch, const Density& density, double* logarithm) {
  const double slope = batch.scale / density.scale;
  const double offset = (batch.centre - density.location) / density.scale;
  map_mobius_and(batch, [=](std::size_t i, Vec standard) HWY_ATTR {
    const Vec z = fused(standard, splat(slope), splat(offset));
    store(fused(z * z, splat(-0.5), load(logarithm + i)), logarithm + i);
  });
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
    const auto [rest, power] = split_exponent(load(weights.factor + i), 1);
    const Vec total =
        fused(power, splat(ln2_high), fused(power, splat(ln2_low), load(weights.logarithm + i))) +
        splat(constant);
    const auto far = total < log_cutoff;
    const Vec weight = rest * exp(hn::IfThenZeroElse(far, total));
    store(hn::IfThenZeroElse(hn::Or(far, weight < splat(cutoff)), weight), out + i);
  }
}

std::size_t find_weightless(const double* weights, std::size_t count, std::uint32_t* places) {
  std::size_t found = 0;
  for (std::size_t first = 0; first < count; first += 64) {
    const std::size_t size = std::min<std::size_t>(count - first, 64);
    std::uint64_t zeros = 0;
    for (std::size_t i = 0; i < size; i += lanes)
      zeros |= lane_bits(load(weights + first + i) == splat(0)) << i;
    for (zeros &= ~std::uint64_t{0} >> (64 - size); zeros != 0; zeros &= zeros - 1)
      places[found++] = static_cast<std::uint32_t>(first + std::countr_zero(zeros));
  }
  return found;
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {

HWY_EXPORT(fold_tent);
HWY_EXPORT(map_mobius);
HWY_EXPORT(map_mobius_on_normal);
HWY_EXPORT(map_log_axis);
HWY_EXPORT(add_normal_ratio);
HWY_EXPORT(move_to_logarithm);
HWY_EXPORT(exponentiate_weights);
HWY_EXPORT(find_weightless);

std::size_t find_weightless(const double* weights, std::size_t count, std::uint32_t* places) {
  return HWY_DYNAMIC_DISPATCH(find_weightless)(weights, count, places);
}

void fill_gaps(std::span<const std::uint32_t> gaps, std::size_t count, double* column) {
#pragma GCC unroll 4
  for (std::size_t k = gaps.size(); k-- > 0;) column[gaps[k]] = column[--count];
}

void fold_tent(std::uint64_t* cube, std::size_t count) {
  HWY_DYNAMIC_DISPATCH(fold_tent)(cube, count);
}

void map_mobius(MobiusBatch batch, double* t) { HWY_DYNAMIC_DISPATCH(map_mobius)(batch, t); }

void map_mobius_on_normal(MobiusBatch batch, const Density& density, double* logarithm) {
  HWY_DYNAMIC_DISPATCH(map_mobius_on_normal)(batch, density, logarithm);
}

void map_log_axis(const Density& density, std::size_t count, double* x, double* logarithm) {
  HWY_DYNAMIC_DISPATCH(map_log_axis)(density, count, x, logarithm);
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

}  // namespace mobiq
#endif
