// Hartley's transform for blocks of samples. FFTW would give other bits on another CPU.
#pragma once

#include <cstdint>
#include <vector>

#include "pde/mesh/grid.hpp"

namespace mobiq::pde {

/// Sums c_k (cos + sin)(2π k j / period) over |k| < period / 4, for j from 0 to `outputs` - 1.
struct HartleyAxis {
  /// `period` is a power of two, 8 or more.
  HartleyAxis(std::size_t period, std::size_t output_count);

  /// `in` has `slow` × `places.size()` × `fast` blocks, by rising k, and `out` gets `slow` ×
  /// `outputs` × `fast`. `line` has room for `period` blocks.
  void apply(const double* in, std::size_t slow, std::size_t fast, double* line, double* out) const;

  std::size_t size, outputs;
  /// Where each coefficient starts, which is at its index with the bits reversed.
  std::vector<std::uint32_t> places;
  /// sin(2π j / period), up to the quarter turn.
  std::vector<double> sines;
};

/// Sets `out` to a block for each of `count` amplitudes: that times a standard normal, which is a
/// function of its key and the sample's seed.
void scaled_noise(const double* amplitudes, const std::uint64_t* keys, std::size_t count,
                  const std::array<std::uint64_t, block>& seeds, double* out);

}  // namespace mobiq::pde
