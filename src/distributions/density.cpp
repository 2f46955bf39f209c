#include "distributions/density.hpp"

#include <algorithm>

#include "distributions/family.hpp"
#include "distributions/laws/tabulated_law.hpp"
#include "distributions/quantile_table.hpp"
#include "mobiq/core/batch.hpp"

namespace mobiq {

bool Density::is_normal() const { return family == &normal_family(); }

bool Density::is_uniform() const { return family == &uniform_family(); }

std::array<double, 2> innermost_nodes(double low, double high) {
  // Denormal and nearly overflowing nodes would break the weight's own formula.
  constexpr double smallest = 1e-300, largest = 1e300;
  return {std::max({std::nextafter(low, high), low + smallest, -largest}),
          std::min({std::nextafter(high, low), high - smallest, largest})};
}

double quantile(const Density& density, double tail, bool upper) {
  const auto from_end = static_cast<std::uint64_t>(std::ldexp(tail, 64));
  const std::array<std::uint64_t, batch_padding> cube{upper ? -from_end : from_end};
  std::array<double, batch_padding> x{};
  inverse_cdf(density, cube.data(), 1, x.data());
  return x[0];
}

void inverse_cdf(const Density& density, const std::uint64_t* cube, std::size_t count, double* x) {
  if (density.is_known_by_values() && density.law) {
    normal_family().quantiles({{}, cube, count, 0, 1, x});
    return density.law->table().look_up(x, padded(count), x);
  }
  if (density.is_known_by_values()) return inverse_cdf(density, 0, 1, cube, count, x);
  inverse_cdf(density, density.location, density.scale, cube, count, x);
}

void inverse_cdf(const Density& density, double location, double scale, const std::uint64_t* cube,
                 std::size_t count, double* x) {
  const QuantileBatch batch{density.shape, cube, count, location, scale, x};
  if (density.quantiles) return look_up_quantiles(*density.quantiles, batch);
  density.family->quantiles(batch);
}

double log_shape(const Density& density, double x) {
  if (const auto formula = density.family->scalar_log_shape) {
    return formula(density.shape, (x - density.location) / density.scale);
  }
  std::array<double, batch_padding> at{}, logarithm{};
  at.fill(x);
  add_log_shape(density, at.data(), 1, logarithm.data());
  return logarithm[0];
}

void add_log_shape(const Density& density, const double* x, std::size_t count, double* logarithm) {
  density.family->add_log_shape(
      {density.shape, x, count, density.location, 1 / density.scale, 0, logarithm});
}

void add_log_shape(const Density& density, double centre, double scale, const double* t,
                   std::size_t count, double* logarithm) {
  density.family->add_log_shape({density.shape, t, count, 0, scale / density.scale,
                                 (centre - density.location) / density.scale, logarithm});
}

unsigned max_degree(const Density& density) {
  // On a range with thin ends, higher polynomials are large where few points fall.
  constexpr unsigned highest_on_a_range = 12;
  if (!density.recurrence.empty()) return highest_on_a_range;
  const bool has_polynomials = density.family != nullptr && density.family->max_degree != nullptr;
  return has_polynomials ? density.family->max_degree(density.shape) : 0;
}

bool has_gauss_rules(const Density& density) {
  return density.family != nullptr ? density.family->has_all_moments : !density.recurrence.empty();
}

RecurrenceStep recurrence_step(const Density& density, unsigned degree) {
  if (density.family == nullptr) return density.recurrence.at(degree - 1);
  return density.family->recurrence(density.shape, degree);
}

double mobius_scale(const Density& density, double scale, double for_normal) {
  const bool has_own = density.family != nullptr && density.family->mobius_scale != nullptr;
  return has_own ? density.family->mobius_scale(density.shape, scale, for_normal)
                 : scale * for_normal;
}

}  // namespace mobiq
