#include "pde/point_field/rough_field.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "core/random.hpp"
#include "simd/linear.hpp"

namespace mobiq::pde {
namespace {

/// A Gaussian is rough if it has fallen to exp(-this), or 1e-5, where the field repeats.
constexpr double fall_over_gap = 11.5;
/// More variables would slow the pilot, and a wave with less of the variance is not worth one.
constexpr std::size_t most_leading = 256;
constexpr double least_leading_share = 1e-6;

}  // namespace

RoughField::RoughField(CubeCovariance& smooth, const Index& cells)
    : dim(smooth.dim), coarsest_cells(cells) {
  // A gap of the mean side keeps both the smooth terms and the empty space few in a thin domain.
  long double product = 1;
  for (std::size_t axis = 0; axis < dim; ++axis) product /= smooth.lengths[axis];
  const auto gap = static_cast<double>(std::pow(product, 1.0L / dim));
  const std::vector<Gaussian> mixture = gaussian_mixture(1, smooth.smoothness, 1);
  double highest_smooth = 0;
  for (const auto [weight, rate] : mixture) {
    if (rate * gap * gap > fall_over_gap) {
      gaussians.push_back({smooth.variance * weight, rate});
    } else {
      highest_smooth = std::max(highest_smooth, rate);
    }
  }
  // Rounding must not put a Gaussian into both parts, or into neither.
  smooth.most_rate = 1.001 * highest_smooth;
  for (std::size_t axis = 0; axis < dim; ++axis) {
    const double side = 1 / smooth.lengths[axis];
    constexpr double rounding = 1.001;
    for (repeats[axis] = 2; static_cast<double>(repeats[axis] - 1) * side * rounding < gap;)
      repeats[axis] *= 2;
    periods[axis] = static_cast<double>(repeats[axis]) * side;
  }
  const RoughLevel coarsest(*this, 0);
  const std::vector<double>& amplitudes = coarsest.amplitudes();
  std::vector<std::size_t> order(amplitudes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t k) { return amplitudes[k]; });
  for (const std::size_t k : order) {
    const bool is_small = amplitudes[k] * amplitudes[k] < least_leading_share * smooth.variance;
    if (leading.size() == most_leading || (is_small && !leading.empty())) break;
    leading.push_back(coarsest.wave_at(k));
  }
}

RoughLevel::RoughLevel(const RoughField& field, std::size_t level) {
  for (std::size_t axis = 0; axis < field.dim; ++axis) {
    cells_[axis] = field.coarsest_cells[axis] << level;
    axes_.emplace_back(cells_[axis] * field.repeats[axis], cells_[axis] + 1);
    waves_[axis] = axes_.back().places.size();
  }
  set_amplitudes(field);
  for (const Wave& wave : field.leading) leading_.push_back(index_of(wave));
  for (std::size_t index = 0; level > 0 && index < amplitudes_.size(); ++index) {
    RandomKey key(0);
    for (const std::ptrdiff_t number : wave_at(index)) key = key[number];
    keys_.push_back(key.bits());
  }
}

/// A wave's variance is the Fourier coefficient of the periodic covariance.
void RoughLevel::set_amplitudes(const RoughField& field) {
  amplitudes_.assign(volume(waves_), 0);
  for (const auto [weight, rate] : field.gaussians) {
    std::array<std::vector<double>, 3> factors{{{1}, {1}, {1}}};
    double size = weight;
    for (std::size_t axis = 0; axis < field.dim; ++axis) {
      factors[axis].resize(padded(waves_[axis]));
      for (std::size_t k = 0; k < waves_[axis]; ++k) {
        const double number = static_cast<double>(k) - static_cast<double>(waves_[axis] - 1) / 2;
        const double frequency = std::numbers::pi * number / field.periods[axis];
        factors[axis][k] = -frequency * frequency / rate;
      }
      exponentiate(factors[axis].data(), waves_[axis]);
      size *= std::sqrt(std::numbers::pi / rate) / field.periods[axis];
    }
    // Smaller terms would only be slow subnormal numbers.
    constexpr double negligible = 1e-40;
    for (std::vector<double>& along : factors)
      std::ranges::replace_if(
          along, [](double factor) { return factor < negligible; }, 0);
    double* variance = amplitudes_.data();
    for_each_index({}, waves_, [&](const Index& k) {
      *variance++ += size * (factors[0][k[0]] * factors[1][k[1]]) * factors[2][k[2]];
    });
  }
  for (double& amplitude : amplitudes_) amplitude = std::sqrt(amplitude);
}

Wave RoughLevel::wave_at(std::size_t index) const {
  Wave wave{};
  for (std::size_t axis = 0; axis < 3; index /= waves_[axis++])
    wave[axis] = static_cast<std::ptrdiff_t>(index % waves_[axis] - waves_[axis] / 2);
  return wave;
}

std::size_t RoughLevel::index_of(const Wave& wave) const {
  return place_in(waves_,
                  {wave[0] + waves_[0] / 2, wave[1] + waves_[1] / 2, wave[2] + waves_[2] / 2});
}

double RoughLevel::numbers(const RoughField& field, std::size_t level) {
  double count = 1;
  for (std::size_t axis = 0; axis < field.dim; ++axis)
    count *=
        static_cast<double>((field.coarsest_cells[axis] << level) * field.repeats[axis]) / 2 + 1;
  return count;
}

Columns RoughLevel::make_scratch() const {
  std::size_t grid = 1, line = 0;
  for (const HartleyAxis& axis : axes_) {
    grid *= std::max(axis.places.size(), axis.outputs);
    line = std::max(line, axis.size);
  }
  return {2, (grid + line) * block};
}

const double* RoughLevel::sample(const double* leading,
                                 const std::array<std::uint64_t, block>& seeds,
                                 const Columns& scratch) const {
  std::size_t line = 0;
  for (const HartleyAxis& axis : axes_) line = std::max(line, axis.size * block);
  double *from = scratch[0] + line, *to = scratch[1] + line;
  if (keys_.empty()) std::fill_n(from, amplitudes_.size() * block, 0.0);
  scaled_noise(amplitudes_.data(), keys_.data(), keys_.size(), seeds, from);
  for (const std::size_t index : leading_) {
    for (std::size_t i = 0; i < block; ++i)
      from[index * block + i] = amplitudes_[index] * *leading++;
  }
  std::size_t fast = 1, slow = amplitudes_.size();
  for (const HartleyAxis& axis : axes_) {
    slow /= axis.places.size();
    axis.apply(from, slow, fast, scratch[0], to);
    fast *= axis.outputs;
    std::swap(from, to);
  }
  return from;
}

}  // namespace mobiq::pde
