#include "construct/search/fast_search.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <type_traits>
#include <utility>

namespace mobiq::construct {
namespace {

// The criterion can be as small as n^-decay times the terms of its sum.
int exact_bits(const Orbits& orbits, unsigned decay) {
  const auto log_points = static_cast<int>(std::bit_width(orbits.back().points - 1));
  return std::clamp(static_cast<int>(decay) * log_points + 8, 60, 104);
}

// The largest varying part, with a floor: for weights without pairs it is 0, and a scale is still
// needed.
template <class Real>
double size_of(const Multiplier<Real>& multiplier) {
  return std::max(static_cast<double>(multiplier.varying[0]), 0x1p-800);
}

// The rounding that the kernel and the products bring to a sum over the points.
template <class Real>
double noise_of(const Orbit& orbit, const Multiplier<Real>& multiplier) {
  constexpr double precision = std::is_same_v<Real, double> ? 0x1p-52 : 0x1p-102;
  return precision * size_of(multiplier) * std::sqrt(static_cast<double>(orbit.points));
}

}  // namespace

template <class Real>
FastSearch<Real>::FastSearch(Orbits orbits, std::vector<Real> kernel, unsigned decay,
                             std::uint64_t min_points)
    : orbits_(std::move(orbits)),
      kernel_(std::move(kernel)),
      decay_(decay),
      min_points_(min_points) {
  for (const Orbit& orbit : orbits_) {
    correlations_.emplace_back(std::span(kernel_).subspan(orbit.start, orbit.length),
                               exact_bits(orbits_, decay));
  }
}

template <class Real>
double FastSearch<Real>::bytes(const Orbits& orbits, unsigned decay) {
  constexpr double for_each_point = sizeof(Real) + sizeof(DoubleDouble) + sizeof(double);
  double total = for_each_point * static_cast<double>(orbits.back().end());
  for (const Orbit& orbit : orbits) {
    total += Correlation<Real>::bytes(orbit.length, exact_bits(orbits, decay));
  }
  return total;
}

template <class Real>
double FastSearch<Real>::common_increase(const Orbit& orbit,
                                         const Multiplier<Real>& multiplier) const {
  double increase = multiplier.constant;
  for (unsigned power = 1; power < decay_; ++power) increase /= static_cast<double>(orbit.points);
  return increase;
}

template <class Real>
std::vector<Level> FastSearch<Real>::rough_levels(const Multiplier<Real>& multiplier) {
  std::vector<Level> levels;
  double nothing = 0;
  std::span<double> before(&nothing, 1);
  for (std::size_t b = 0; b < orbits_.size(); ++b) {
    const Orbit& orbit = orbits_[b];
    const auto sums = correlations_[b].rough(multiplier.varying.subspan(orbit.start, orbit.length));
    const double copies = orbit.copies;
    for (std::size_t start = 0; start < sums.size(); start += before.size()) {
      double* const sum = sums.data() + start;
      for (std::size_t i = 0; i < before.size(); ++i) sum[i] = sum[i] * copies + before[i];
    }
    before = sums;
    if (orbit.points < min_points_) continue;
    const double bound = size_of(multiplier) * static_cast<double>(orbit.points);
    levels.push_back({sums, common_increase(orbit, multiplier), noise_of(orbit, multiplier),
                      Correlation<Real>::rough_error * bound});
  }
  return levels;
}

template <class Real>
std::vector<Level> FastSearch<Real>::exact_levels(const Multiplier<Real>& multiplier) {
  exact_sums_.resize(kernel_.size());
  exact_increases_.resize(kernel_.size());
  std::vector<Level> levels;
  DoubleDouble nothing;
  std::span<DoubleDouble> before(&nothing, 1);
  for (std::size_t b = 0; b < orbits_.size(); ++b) {
    const Orbit& orbit = orbits_[b];
    const auto sums = std::span(exact_sums_).subspan(orbit.start, orbit.length);
    correlations_[b].exact(multiplier.varying.subspan(orbit.start, orbit.length),
                           size_of(multiplier), sums);
    for (std::size_t start = 0; start < sums.size(); start += before.size()) {
      for (std::size_t i = 0; i < before.size(); ++i) {
        sums[start + i] = scaled(sums[start + i], orbit.copies) + before[i];
      }
    }
    before = sums;
    if (orbit.points < min_points_) continue;
    const auto increases = std::span(exact_increases_).subspan(orbit.start, orbit.length);
    std::ranges::transform(sums, increases.begin(), &DoubleDouble::high);
    levels.push_back(
        {increases, common_increase(orbit, multiplier), noise_of(orbit, multiplier), 0});
  }
  return levels;
}

template <class Real>
std::size_t FastSearch<Real>::pick(const Multiplier<Real>& multiplier) {
  // Multiplying all components by one candidate only reorders the points, so the first can be 1.
  if (used_.empty()) return used_.emplace_back(0);
  // The second ties with its inverse, which lies as far from the other end of the orbit.
  const std::size_t candidates = orbits_.back().length;
  const std::size_t eligible = used_.size() == 1 ? candidates / 2 + 1 : candidates;
  Choice choice = choose(rough_levels(multiplier), used_, eligible);
  if (!choice.certain) choice = choose(exact_levels(multiplier), used_, eligible);
  return used_.emplace_back(choice.candidate);
}

template class FastSearch<double>;
template class FastSearch<DoubleDouble>;

}  // namespace mobiq::construct
