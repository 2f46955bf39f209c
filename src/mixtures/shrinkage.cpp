#include "mixtures/shrinkage.hpp"

#include <algorithm>
#include <cmath>

namespace mobiq {
namespace {

/// Subtracts from `values` their projection on `column`.
void remove_part(const Vector& column, Vector& values) {
  const double square = inner_product(column, column);
  if (square > 0) add_scaled(-inner_product(column, values) / square, column, values);
}

}  // namespace

Vector shrunk(Vector estimate, double noise) {
  if (!(noise > 0)) return estimate;
  const auto count = static_cast<double>(estimate.size());
  const double total = inner_product(estimate, estimate) / (noise * noise);
  // The factor of James and Stein, and its risk.
  const double factor = std::max(1 - std::max(count - 2, 0.0) / total, 0.0);
  double least_risk = count - (1 - factor) * std::max(count - 2, 0.0), best_cut = 0;
  // The risks are noisy too, and the garrote's is often the lower by chance.
  least_risk = std::max(least_risk, 0.0) - std::sqrt(count) / 2;
  if (factor == 0) least_risk = 0;
  // Breiman's garrote multiplies an entry of t deviations by 1 - cut / t², if that is positive.
  for (const double cut : {2.0, 4.0, 2 * std::log(count) + 2}) {
    double risk = 0;
    for (const double entry : estimate) {
      const double square = entry * entry / (noise * noise);
      risk += square <= cut ? square - 1 : 1 + (cut * cut + 2 * cut) / square;
    }
    if (risk >= least_risk) continue;
    least_risk = risk;
    best_cut = cut;
  }
  for (double& entry : estimate) {
    const double square = entry * entry / (noise * noise);
    entry *= best_cut == 0 ? factor : square > best_cut ? 1 - best_cut / square : 0;
  }
  return estimate;
}

Vector shrunk_slopes(const std::vector<std::span<const double>>& points, const Vector& values) {
  const std::size_t size = points.size(), dim = points[0].size();
  const auto count = static_cast<double>(size);
  Vector centre(dim), radial(size), residuals = values, slopes(dim);
  for (const auto point : points) add_scaled(1 / count, point, centre);
  std::vector<Vector> offsets;
  double variance = 0;
  for (std::size_t i = 0; i < size; ++i) {
    add_scaled(-1, centre, offsets.emplace_back(points[i].begin(), points[i].end()));
    radial[i] = inner_product(offsets[i], offsets[i]);
    variance += radial[i] / count / static_cast<double>(dim);
  }
  // A curvature that all variables share would pass for noise, so it is taken out with the
  // constant.
  const Vector ones(size, 1);
  remove_part(ones, radial);
  const auto remove_even_parts = [&](Vector& of) {
    remove_part(ones, of);
    remove_part(radial, of);
  };
  remove_even_parts(residuals);
  // Each step moves toward the shrunk gradient step, as far as lowers the residuals most.
  constexpr int steps = 24;
  for (int step = 0; step < steps && variance > 0; ++step) {
    const auto active = static_cast<double>(dim - std::ranges::count(slopes, 0.0));
    const double freedom = std::max(count - active, count / 4);
    Vector move = slopes;
    for (std::size_t i = 0; i < size; ++i)
      add_scaled(residuals[i] / (count * variance), offsets[i], move);
    move = shrunk(std::move(move),
                  std::sqrt(inner_product(residuals, residuals) / variance) / freedom);
    add_scaled(-1, slopes, move);
    Vector change(size);
    for (std::size_t i = 0; i < size; ++i) change[i] = inner_product(offsets[i], move);
    remove_even_parts(change);
    const double length =
        std::min(inner_product(change, residuals) / inner_product(change, change), 1.0);
    if (!(length > 0)) break;
    add_scaled(length, move, slopes);
    add_scaled(-length, change, residuals);
  }
  return slopes;
}

}  // namespace mobiq
