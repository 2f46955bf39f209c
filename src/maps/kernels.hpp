// SIMD kernels from the cube to nodes and weights. A coordinate u is the integer 2^64 u, and is
// read from its nearer end, so both tails keep full precision; u = 0 counts as 2^-65. All arrays
// have room for `padded(count)` values.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "distributions/density.hpp"

namespace mobiq {

/// The weights of a batch while its coordinates are mapped: exp(logarithm) * factor. Each Möbius
/// coordinate multiplies the factor by up to 2^127.
struct PartialWeights {
  double* logarithm;
  double* factor;
};

/// u becomes 1 - |2u - 1|.
void fold_tent(std::uint64_t* cube, std::size_t count);

/// With t = -cot(π u), the Möbius map writes x = centre + scale t, and multiplies `factor` by 1 +
/// t².
struct MobiusBatch {
  double centre, scale;
  const std::uint64_t* cube;
  std::size_t count;
  double *x, *factor;
};

/// Writes t too.
void map_mobius(MobiusBatch batch, double* t);
/// Adds the log shape of a normal weight in the same pass, since that is the usual weight.
void map_mobius_on_normal(MobiusBatch batch, const Density& density, double* logarithm);

/// Turns y into x in place, as `from_log_axis` does, and adds log(dx/dy) to `logarithm`, less the
/// logarithm of a bounded range's width. Beside a pole of the weight it also adds what corrects
/// the weight at the rounded x to that at the exact one.
void map_log_axis(const Density& density, std::size_t count, double* x, double* logarithm);

/// Adds (((x - centre) / scale)² - ((x - mean) / deviation)²) / 2 to `logarithm`.
void add_normal_ratio(const Density& density, double centre, double scale, const double* x,
                      std::size_t count, double* logarithm);

/// Adds log(values) to `logarithm`, and sets the values to 1.
void move_to_logarithm(double* values, std::size_t count, double* logarithm);

/// out = factor exp(logarithm + constant), or 0 below `cutoff`. Factors are finite and 1 or more.
void exponentiate_weights(PartialWeights weights, double constant, double cutoff, std::size_t count,
                          double* out);

/// Lists the places of the weights that are 0, in rising order, and returns their number.
std::size_t find_weightless(const double* weights, std::size_t count, std::uint32_t* places);

/// Fills each of those `gaps` in a column of `count` values from its end, the last gap first.
void fill_gaps(std::span<const std::uint32_t> gaps, std::size_t count, double* column);

}  // namespace mobiq
