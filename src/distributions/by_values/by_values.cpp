#include "distributions/by_values/by_values.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "distributions/by_values/power_law.hpp"
#include "distributions/by_values/support.hpp"
#include "distributions/quantile_table.hpp"
#include "mobiq/core/batch.hpp"
#include "mobiq/core/error.hpp"

namespace mobiq {
namespace {

/// A weight's values, mended where its formula breaks down though the weight does not.
struct MendedValues {
  DensityValues values;
  std::string description;
  double low, high;
  /// Outside these the weight has died out, or was not surveyed.
  double first_edge, last_edge;
  /// How the weight behaves beside each of its ends and poles.
  std::vector<PowerLaw> laws;

  void operator()(std::span<const double> x, double* out) const {
    values(x, out);
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (x[i] < low || x[i] > high) out[i] = 0;
      if (!(out[i] > 0 && std::isfinite(out[i]))) out[i] = mended(x[i], out[i]);
    }
  }

  double mended(double x, double value) const {
    for (const PowerLaw& law : laws) {
      const double distance = law.distance_to(x);
      // A single point has no mass.
      if (distance == 0) return 0;
      if (distance > 0 && distance < law.nearest && (value != 0 || law.is_pole())) {
        const long double ratio = static_cast<long double>(distance) / law.nearest;
        return static_cast<double>(std::min<long double>(law.value * std::pow(ratio, law.exponent),
                                                         std::numeric_limits<double>::max()));
      }
    }
    if (x >= first_edge && x <= last_edge) check_weight_value(description, x, value);
    return 0;
  }
};

/// A normal's quartiles are this many deviations apart.
constexpr double deviations_between_quartiles = 1.349;
/// A strong pole draws all three quartiles to within a rounding error of itself. The scale is then
/// at least this share of the range that holds all but 2^-13 of the mass, or of 1 + |median|.
constexpr double least_scale_share = 1e-9;

void set_location_and_scale(Density& density, bool has_poles) {
  constexpr std::uint64_t quarter = 1ULL << 62, far_out = 1ULL << 50;
  const std::array<std::uint64_t, batch_padding> cube{quarter, 2 * quarter, 3 * quarter, far_out,
                                                      -far_out};
  std::array<double, batch_padding> x{};
  inverse_cdf(density, cube.data(), 5, x.data());
  density.location = x[1];
  density.scale = (x[2] - x[0]) / deviations_between_quartiles;
  if (has_poles && density.scale < least_scale_share * (x[4] - x[3])) {
    density.scale =
        std::max(density.scale, least_scale_share * std::min(x[4] - x[3], 1 + std::abs(x[1])));
  }
}

/// With `split_at_ends`, no cell of the table straddles an end of the range.
Density density_from_samples(const DensityValues& values, const WeightSamples& samples,
                             const std::string& description, bool split_at_ends) {
  Density density;
  density.description = description;
  Survey survey = survey_weight(samples, description);
  density.low.x = find_support_end(values, samples, survey, -1);
  density.high.x = find_support_end(values, samples, survey, 1);
  const double first = std::max(density.low.x, survey.edges.front());
  const double last = std::min(density.high.x, survey.edges.back());

  density.integrable = survey.integrable;
  std::vector<PowerLaw> laws = find_inner_poles(values, samples, first, last);
  for (const auto& [end, side] : {std::pair{&density.low, 1}, std::pair{&density.high, -1}}) {
    if (std::isinf(end->x)) continue;
    laws.push_back(
        measure_power_law(values, end->x, side, side > 0 ? last - end->x : end->x - first));
    end->exponent = laws.back().exponent;
    if (end->exponent <= -1) density.integrable = false;
    if (split_at_ends && (end->x == first || end->x == last)) survey.add_edge(end->x);
  }
  if (density.integrable) {
    std::vector<PowerLaw> poles = laws;
    std::erase_if(poles, [&](const PowerLaw& law) {
      return !law.is_pole() || law.x < first || law.x > last;
    });
    density.quantiles =
        std::make_shared<QuantileTable>(tabulate_quantiles(values, survey, poles, description));
    density.mass = density.quantiles->mass;
    density.relative_mass_error = density.quantiles->relative_error;
    density.log_constant = -std::log(density.mass);
    set_location_and_scale(density, !poles.empty());
    for (const PowerLaw& pole : poles) {
      // Maps put nodes this near to a pole at 0, and much of a strong one's mass is nearer still.
      constexpr long double nearest_node = 1e-300;
      const auto highest = pole.value * std::pow(nearest_node / pole.nearest, pole.exponent);
      if (pole.x == 0 && highest > std::numeric_limits<double>::max()) {
        check_weight_value(description, pole.side * static_cast<double>(nearest_node), HUGE_VAL);
      }
    }
  }
  density.values = MendedValues{values,         description,          density.low.x,
                                density.high.x, survey.edges.front(), survey.edges.back(),
                                std::move(laws)};
  return density;
}

/// Whether `closer`, which rests on more samples, has found nothing that `density` lacks.
bool confirms(const Density& closer, const Density& density) {
  // A mass with a smaller relative error than this is kept, even if `closer` does better.
  constexpr double small_error = 1e-10;
  return closer.integrable == density.integrable && closer.low.x == density.low.x &&
         closer.high.x == density.high.x &&
         density.relative_mass_error <= std::max(small_error, 2 * closer.relative_mass_error) &&
         std::abs(density.mass / closer.mass - 1) <=
             density.relative_mass_error + closer.relative_mass_error + 0x1p-50;
}

}  // namespace

Density density_by_values(const DensityValues& values, const std::string& description) {
  const WeightSamples octaves = sample_octaves(values);
  const WeightSamples all = with_narrow_peaks(values, octaves, description);
  if (all.x.size() == octaves.x.size()) {
    return density_from_samples(values, octaves, description, false);
  }
  Density closer = density_from_samples(values, all, description, true);
  // Checkpoints hold sums over nodes from the table of the octaves alone, so that table is
  // kept if the closer samples confirm it.
  try {
    Density density = density_from_samples(values, octaves, description, false);
    return confirms(closer, density) ? density : closer;
  } catch (const InputError&) {
    return closer;
  }
}

}  // namespace mobiq
