#include "mixtures/mixture.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace mobiq {

double inner_product(std::span<const double> a, std::span<const double> b) {
  double sum = 0;
  for (std::size_t j = 0; j < a.size(); ++j) sum += a[j] * b[j];
  return sum;
}

double squared_gap(std::span<const double> a, std::span<const double> b) {
  double sum = 0;
  for (std::size_t j = 0; j < a.size(); ++j) sum += (a[j] - b[j]) * (a[j] - b[j]);
  return sum;
}

void add_scaled(double factor, std::span<const double> from, std::span<double> to) {
  for (std::size_t j = 0; j < from.size(); ++j) to[j] += factor * from[j];
}

Vector unit_vector(Vector vector) {
  const double length = std::sqrt(inner_product(vector, vector));
  if (!(length > 0)) return {};
  for (double& entry : vector) entry /= length;
  return vector;
}

double NormalComponent::log_volume() const {
  double sum = static_cast<double>(mean.size() - scales.size()) * std::log(scale);
  for (const double own : scales) sum += std::log(own);
  return sum;
}

double NormalComponent::squared_distance(std::span<const double> point) const {
  // What lies across the directions is found by subtraction, which keeps its digits however narrow
  // they are.
  thread_local Vector offset;
  offset.assign(point.begin(), point.end());
  add_scaled(-1, mean, offset);
  double square = 0;
  for (std::size_t k = 0; k < directions.size(); ++k) {
    const double along = inner_product(directions[k], offset);
    add_scaled(-along, directions[k], offset);
    square += along * along / (scales[k] * scales[k]);
  }
  return square + inner_product(offset, offset) / (scale * scale);
}

void NormalComponent::transform(std::span<double> point) const {
  if (!lead.empty()) {
    // This reflection exchanges the first axis with the lead or its opposite, whichever is farther.
    const double sign = lead[0] < 0 ? -1 : 1;
    const double part = (inner_product(lead, point) + sign * point[0]) / (1 + sign * lead[0]);
    add_scaled(-part, lead, point);
    point[0] -= sign * part;
  }
  for (std::size_t k = 0; k < directions.size(); ++k)
    add_scaled((scales[k] / scale - 1) * inner_product(directions[k], point), directions[k], point);
  for (std::size_t j = 0; j < point.size(); ++j) point[j] = mean[j] + scale * point[j];
}

NormalComponent standard_normal(std::size_t dim) { return {Vector(dim)}; }

Mixture with_rounded_shares(Mixture mixture) {
  constexpr std::size_t least_parts = 32, parts_per_component = 4;
  const auto parts = static_cast<double>(
      std::max(least_parts, std::bit_ceil(parts_per_component * mixture.size())));
  double total = 0;
  for (const NormalComponent& component : mixture) total += component.share;
  Vector owed;
  for (NormalComponent& component : mixture) {
    owed.push_back(component.share / total * parts - 1);
    component.share = 1 / parts;
  }
  for (auto given = static_cast<double>(mixture.size()); given < parts; ++given) {
    const auto neediest = std::ranges::max_element(owed);
    --*neediest;
    mixture[neediest - owed.begin()].share += 1 / parts;
  }
  return mixture;
}

const NormalComponent& component_at(const Mixture& mixture, double u) {
  for (const NormalComponent& component : mixture) {
    u -= component.share;
    if (u < 0) return component;
  }
  return mixture.back();
}

Vector log_density_ratios(const Mixture& mixture, std::span<const double> points) {
  const std::size_t dim = mixture[0].mean.size();
  Vector ratios(points.size() / dim, -HUGE_VAL);
  for (const NormalComponent& component : mixture) {
    const double constant = std::log(component.share) - component.log_volume();
    for (std::size_t i = 0; i < ratios.size(); ++i) {
      const auto point = points.subspan(i * dim, dim);
      ratios[i] =
          log_sum(ratios[i],
                  constant + (inner_product(point, point) - component.squared_distance(point)) / 2);
    }
  }
  return ratios;
}

double log_sum(double a, double b) {
  // A term this much smaller changes no bit.
  constexpr double negligible = -40;
  const double larger = std::max(a, b), gap = std::min(a, b) - larger;
  return gap > negligible ? larger + std::log1p(std::exp(gap)) : larger;
}

}  // namespace mobiq
