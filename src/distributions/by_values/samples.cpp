#include "distributions/by_values/samples.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <set>

#include "core/text.hpp"
#include "mobiq/core/batch.hpp"

namespace mobiq {
namespace {

/// Keeps samples off round numbers, where a weight may well be 0/0 or singular.
constexpr double off_round = 0.37;
constexpr int least_octave = -60, greatest_octave = 130;

/// A grid that is symmetric about 0, with |x| from 2^from to 2^to.
std::vector<double> octave_grid(int from, int to, int per_octave) {
  std::vector<double> positive;
  for (int octave = from; octave < to; ++octave) {
    for (int k = 0; k < per_octave; ++k) {
      positive.push_back(std::ldexp(1 + (k + off_round) / per_octave, octave));
    }
  }
  std::vector<double> grid(positive.rbegin(), positive.rend());
  for (double& x : grid) x = -x;
  grid.insert(grid.end(), positive.begin(), positive.end());
  return grid;
}

/// The places near which a narrow peak is sought. They are positive, and within the octaves.
std::set<double> landmarks_in(std::string_view text) {
  std::set<double> landmarks{std::numbers::pi};
  for (int power = -15; power <= 15; ++power) landmarks.insert(std::pow(10.0, power));
  for (const double number : numbers_in(text)) {
    if (number > std::ldexp(2, least_octave) && number < std::ldexp(0.5, greatest_octave)) {
      landmarks.insert(number);
    }
  }
  return landmarks;
}

/// Points at distances from the spacing of the octaves' samples down to a few hundred doubles, on
/// both sides.
std::vector<double> points_around(double landmark) {
  std::vector<double> x;
  for (int halvings = 9; halvings <= 44; ++halvings) {
    const double step = std::ldexp(landmark * (1 + off_round), -halvings);
    x.insert(x.end(), {landmark - step, landmark + step});
  }
  return x;
}

/// Roughly the mass of the heaviest octave, and its sample.
std::pair<double, std::size_t> heaviest_octave(const WeightSamples& samples) {
  std::pair<double, std::size_t> heaviest{0, 0};
  for (std::size_t i = 0; i < samples.x.size(); ++i) {
    const double mass = samples.rho[i] * std::abs(samples.x[i]);
    if (std::isfinite(mass) && mass > heaviest.first) heaviest = {mass, i};
  }
  return heaviest;
}

/// Samples nearer to 0 than the octaves, if most of the mass is there.
std::vector<double> points_of_tiny_scale(const DensityValues& values, double mass_elsewhere) {
  constexpr int tiniest_octave = -340;
  const WeightSamples tiny = sample_weight(values, octave_grid(tiniest_octave, least_octave, 16));
  const auto [mass, at] = heaviest_octave(tiny);
  // The octaves of a pole without finite mass grow heavier all the way, and may overflow.
  const bool is_pole = std::abs(tiny.x[at]) < std::ldexp(2, tiniest_octave) ||
                       std::ranges::any_of(tiny.rho, [](double rho) { return std::isinf(rho); });
  return mass > 2 * mass_elsewhere && !is_pole ? tiny.x : std::vector<double>{};
}

}  // namespace

WeightSamples sample_weight(const DensityValues& values, std::vector<double> x) {
  const std::size_t count = x.size();
  x.resize(padded(count));
  std::vector<double> rho(x.size());
  values({x.data(), count}, rho.data());
  x.resize(count);
  rho.resize(count);
  return {std::move(x), std::move(rho)};
}

double weight_at(const DensityValues& values, double x) {
  std::array<double, batch_padding> at{}, rho{};
  at.fill(x);
  values({at.data(), 1}, rho.data());
  return rho[0];
}

WeightSamples sample_octaves(const DensityValues& values) {
  return sample_weight(values, octave_grid(least_octave, greatest_octave, samples_per_octave));
}

WeightSamples with_narrow_peaks(const DensityValues& values, const WeightSamples& octaves,
                                std::string_view text) {
  // The top of a peak that the octaves resolve is not this much higher than their samples.
  constexpr double least_rise = 1.001;
  // A peak with less than this share of the mass could not change a digit.
  constexpr double negligible_share = 1e-20;
  const double mass = heaviest_octave(octaves).first;
  std::vector<double> close_points;
  for (const double landmark : landmarks_in(text)) {
    for (const double centre : {-landmark, landmark}) {
      std::vector<double> points = points_around(centre);
      std::ranges::sort(points);
      const WeightSamples close = sample_weight(values, points);
      bool rises = false;
      for (std::size_t i = 0; i < points.size(); ++i) {
        const auto next = std::ranges::lower_bound(octaves.x, points[i]) - octaves.x.begin();
        const double seen = std::max(octaves.rho[next - 1], octaves.rho[next]);
        rises |=
            close.rho[i] > least_rise * seen && close.rho[i] * landmark > negligible_share * mass;
      }
      if (rises) close_points.insert(close_points.end(), points.begin(), points.end());
    }
  }
  std::vector<double> x = points_of_tiny_scale(values, mass);
  x.insert(x.end(), close_points.begin(), close_points.end());
  if (x.empty()) return octaves;
  std::ranges::sort(x);
  const auto added = x.insert(x.end(), octaves.x.begin(), octaves.x.end());
  std::inplace_merge(x.begin(), added, x.end());
  x.erase(std::unique(x.begin(), x.end()), x.end());
  WeightSamples all = sample_weight(values, std::move(x));
  all.close_points = std::move(close_points);
  return all;
}

}  // namespace mobiq
