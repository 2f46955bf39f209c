#include "pde/point_field/hartley.hpp"

#include <bit>
#include <cmath>
#include <numbers>

#include "core/random.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pde/point_field/hartley.cpp"
#include <hwy/foreach_target.h>

#include "formula/functions-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

HWY_INLINE void butterfly(Vec& even, Vec& odd, Vec turned) {
  odd = even - turned;
  even = even + turned;
}

/// Bracewell's radix-2 steps, on values in the order of reversed bits.
inline void hartley_steps(const pde::HartleyAxis& axis, Vec* line) {
  for (std::size_t half = 1; half < axis.size; half *= 2) {
    const std::size_t step = axis.size / (2 * half);
    for (Vec* even = line; even != line + axis.size; even += 2 * half) {
      Vec* const odd = even + half;
      butterfly(even[0], odd[0], odd[0]);
      if (half > 1) butterfly(even[half / 2], odd[half / 2], odd[half / 2]);
      for (std::size_t k = 1; 2 * k < half; ++k) {
        const Vec sine = splat(axis.sines[k * step]),
                  cosine = splat(axis.sines[axis.size / 4 - k * step]);
        const Vec low = odd[k], high = odd[half - k];
        butterfly(even[k], odd[k], low * cosine + high * sine);
        butterfly(even[half - k], odd[half - k], low * sine - high * cosine);
      }
    }
  }
}

void hartley_lines(const pde::HartleyAxis& axis, const double* in, std::size_t slow,
                   std::size_t fast, double* buffer, double* out) {
  Vec* const line = reinterpret_cast<Vec*>(buffer);
  const std::size_t stride = fast * pde::block;
  for (; slow > 0; --slow, in += axis.places.size() * stride, out += axis.outputs * stride) {
    for (std::size_t start = 0; start < stride; start += lanes) {
      for (std::size_t j = 0; j < axis.size; ++j) line[j] = splat(0);
      for (std::size_t k = 0; k < axis.places.size(); ++k)
        line[axis.places[k]] = load(in + start + k * stride);
      hartley_steps(axis, line);
      for (std::size_t j = 0; j < axis.outputs; ++j) store(line[j], out + start + j * stride);
    }
  }
}

/// By Box and Muller, from the two halves of 64 random bits.
void noise_blocks(const double* amplitudes, const std::uint64_t* keys, std::size_t count,
                  const std::uint64_t* seeds, double* out) {
  const auto uniform = [](Bits half) HWY_ATTR {
    return (from_bits(half | bits_of(splat(0x1p52))) - splat(0x1p52 - 0.5)) * splat(0x1p-32);
  };
  for (std::size_t k = 0; k < count; ++k) {
    std::array<std::uint64_t, pde::block> random{};
    for (std::size_t i = 0; i < pde::block; ++i) random[i] = RandomKey(seeds[i] ^ keys[k]).bits();
    for (std::size_t lane = 0; lane < pde::block; lane += lanes, out += lanes) {
      const Bits bits = load(random.data() + lane);
      const Vec radius = hn::Sqrt(splat(-2) * log_of_normal(uniform(hn::ShiftRight<32>(bits))));
      const Vec angle = splat(std::numbers::pi) * uniform(bits & splat_bits(0xFFFFFFFF));
      store(splat(amplitudes[k]) * radius * turned_sine(angle, 1), out);
    }
  }
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {

HWY_EXPORT(hartley_lines);
HWY_EXPORT(noise_blocks);

pde::HartleyAxis::HartleyAxis(std::size_t period, std::size_t output_count)
    : size(period), outputs(output_count) {
  for (std::size_t k = period - period / 4 + 1; k < period + period / 4; ++k) {
    std::uint32_t& place = places.emplace_back(0);
    for (std::size_t bit = 1; bit < period; bit *= 2) place = 2 * place + ((k & bit) != 0 ? 1 : 0);
  }
  for (std::size_t j = 0; j <= period / 4; ++j)
    sines.push_back(
        static_cast<double>(std::sin(2 * std::numbers::pi_v<long double> * j / period)));
}

void pde::HartleyAxis::apply(const double* in, std::size_t slow, std::size_t fast, double* line,
                             double* out) const {
  HWY_DYNAMIC_DISPATCH(hartley_lines)(*this, in, slow, fast, line, out);
}

void pde::scaled_noise(const double* amplitudes, const std::uint64_t* keys, std::size_t count,
                       const std::array<std::uint64_t, block>& seeds, double* out) {
  HWY_DYNAMIC_DISPATCH(noise_blocks)(amplitudes, keys, count, seeds.data(), out);
}

}  // namespace mobiq
#endif
