#include "distributions/by_values/power_law.hpp"

#include <algorithm>
#include <optional>

#include "distributions/by_values/extrapolation.hpp"
#include "distributions/by_values/support.hpp"

namespace mobiq {
namespace {

/// Nearer to 0 than this, the cells of a quantile table would have denormal coefficients.
constexpr double least_distance = 0x1p-960;
/// So many octaves reach from the spacing of doubles to the size of x.
constexpr std::size_t measured_octaves = 52;
/// Slopes whose limit is less certain than this are not those of a pure power.
constexpr double greatest_exponent_error = 1e-4;
/// The exponent of what is no pure power is the mean slope of so many of the nearest octaves.
constexpr std::size_t averaged_octaves = 12;
/// People write exponents with few decimals, and a step's must be exactly 0. So an exponent becomes
/// a whole number of thousandths if it is one to within its error and the slopes' rounding.
constexpr int steps_per_unit = 1000;
constexpr double slope_rounding = 1e-13;
/// A peak with a smaller share of the heaviest one's mass cannot change a digit, and far out
/// doubles may not even resolve it.
constexpr double negligible_peak_share = 1e-20;

/// The exponent from the weight's values at distances that double.
double exponent_of(const std::vector<double>& rho) {
  std::vector<long double> slopes;
  for (std::size_t k = rho.size(); k-- > 1;) {
    slopes.push_back(std::log2(static_cast<long double>(rho[k]) / rho[k - 1]));
  }
  if (slopes.empty()) return 0;
  const SequenceLimit limit = limit_of_sequence(slopes);
  // Slopes that grow geometrically, as those of exp(-1/x) do, extrapolate to a limit they never
  // near.
  const bool converges = limit.error <= greatest_exponent_error &&
                         std::abs(limit.value - slopes.back()) <= 1 + std::abs(limit.value) / 2;
  if (!converges) {
    const std::size_t octaves = std::min<std::size_t>(slopes.size(), averaged_octaves);
    return (std::log2(rho[octaves]) - std::log2(rho[0])) / double(octaves);
  }
  const long double rounded = std::round(limit.value * steps_per_unit) / steps_per_unit;
  const bool is_round = std::abs(rounded - limit.value) <= limit.error + slope_rounding;
  return static_cast<double>(is_round ? rounded : limit.value) + 0.0;
}

/// The double with the highest value between `low` and `high`, unless the top is flat.
std::optional<double> sharp_top(const DensityValues& values, double low, double high) {
  constexpr std::size_t steps = 15;
  // Across any bracket, the weakest pole that counts varies by more than this factor.
  constexpr double flat = 1 + 1e-4;
  while (true) {
    std::vector<double> x(steps + 1);
    for (std::size_t k = 0; k <= steps; ++k) x[k] = std::lerp(low, high, double(k) / steps);
    x.erase(std::unique(x.begin(), x.end()), x.end());
    std::vector<double> rho = sample_weight(values, x).rho;
    std::ranges::replace_if(
        rho, [](double value) { return std::isnan(value); }, HUGE_VAL);
    const std::size_t top = std::ranges::max_element(rho) - rho.begin();
    if (std::isinf(rho[top])) return x[top];
    if (rho[top] <= flat * std::ranges::min(rho)) return std::nullopt;
    low = x[std::max<std::size_t>(top, 1) - 1];
    high = x[std::min(top + 1, x.size() - 1)];
    // A formula may give the pole itself another value, as if(x > 1, (x - 1)^-0.5, 1) does.
    if (x.size() <= steps) return rounder_of(rounder_of(x[top], low), high);
  }
}

}  // namespace

PowerLaw measure_power_law(const DensityValues& values, double x, int side, double room) {
  const double spacing = std::nextafter(std::abs(x), HUGE_VAL) - std::abs(x);
  std::vector<double> distances, points;
  for (double distance = std::max(4 * spacing, least_distance); distance < room; distance *= 2) {
    distances.push_back(distance);
    points.push_back(x + side * distance);
  }
  if (points.empty()) return {x, side};
  const std::vector<double> rho = sample_weight(values, points).rho;
  const auto is_sound = [](double value) { return std::isnormal(value) && value > 0; };
  const auto first = std::ranges::find_if(rho, is_sound);
  if (first == rho.end()) return {x, side};
  std::vector<double> sound(first, std::find_if_not(first, rho.end(), is_sound));
  sound.resize(std::min(sound.size(), measured_octaves));
  const double nearest = distances[first - rho.begin()];
  // After a stretch of zeros, what the weight does says nothing of its course at x.
  const bool is_cut_off = first != rho.begin() && first[-1] == 0;
  const double exponent = exponent_of(sound);
  if (is_cut_off) return {x, side, std::max(exponent, 0.0), nearest, 0};
  return {x, side, exponent, nearest, *first};
}

std::vector<PowerLaw> find_inner_poles(const DensityValues& values, const WeightSamples& samples,
                                       double low, double high) {
  // An oscillating weight has a peak at every few samples, so only the heaviest are examined.
  constexpr std::size_t most_peaks = 200;
  std::vector<std::pair<double, std::size_t>> peaks;
  for (std::size_t i = 1; i + 1 < samples.x.size(); ++i) {
    const double before = samples.x[i - 1], after = samples.x[i + 1];
    if (before > low && after < high && (before > 0 || after < 0) && samples.is_peak(i)) {
      peaks.emplace_back(samples.rho[i] * std::abs(samples.x[i]), i);
    }
  }
  std::ranges::sort(peaks, std::greater());
  peaks.resize(std::min(peaks.size(), most_peaks));

  std::vector<double> places;
  if (low < 0 && high > 0) places.push_back(0);
  for (const auto& [mass, i] : peaks) {
    if (mass < negligible_peak_share * peaks.front().first) break;
    if (const auto top = sharp_top(values, samples.x[i - 1], samples.x[i + 1])) {
      places.push_back(*top);
    }
  }
  std::vector<PowerLaw> poles;
  for (const double x : places) {
    for (const int side : {-1, 1}) {
      const PowerLaw law = measure_power_law(values, x, side, side < 0 ? x - low : high - x);
      if (law.is_pole()) poles.push_back(law);
    }
  }
  return poles;
}

}  // namespace mobiq
