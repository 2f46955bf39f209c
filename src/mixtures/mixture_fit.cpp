#include "mixtures/mixture_fit.hpp"

#include <algorithm>
#include <cmath>

namespace mobiq {
namespace {

constexpr int em_steps = 6;
/// A component needs so many effective points for each variable.
constexpr double points_per_variable = 20;
/// A further component must raise the mean log-likelihood by this, besides what chance gives.
constexpr double least_em_gain = 0.002;
/// The points times the square of the variables may be this, which keeps a fit near a second.
constexpr double most_em_work = 2e7;

/// For each component, the chance that each point is from it.
struct Memberships {
  std::vector<Vector> chances;
  double log_likelihood = 0;
};

Memberships memberships(const Mixture& mixture, const PointCloud& cloud) {
  Memberships found{std::vector(mixture.size(), Vector(cloud.points.size()))};
  Vector constants;
  for (const NormalComponent& component : mixture)
    constants.push_back(std::log(component.share) - component.log_volume());
  const double total = cloud.total_weight();
  for (std::size_t i = 0; i < cloud.points.size(); ++i) {
    double all = -HUGE_VAL;
    for (std::size_t k = 0; k < mixture.size(); ++k) {
      found.chances[k][i] = constants[k] - mixture[k].squared_distance(cloud.points[i]) / 2;
      all = log_sum(all, found.chances[k][i]);
    }
    for (Vector& chances : found.chances) chances[i] = std::exp(chances[i] - all);
    found.log_likelihood += cloud.weights[i] / total * all;
  }
  return found;
}

/// Empty if a component has too few points.
Mixture fitted_to(const std::vector<Vector>& chances, const PointCloud& cloud) {
  Mixture mixture;
  for (const Vector& own : chances) {
    PointCloud part = cloud;
    std::ranges::transform(own, cloud.weights, part.weights.begin(), std::multiplies());
    part.effective_size = effective_size(part.weights);
    if (part.effective_size < points_per_variable * static_cast<double>(cloud.points[0].size()))
      return {};
    mixture.emplace_back(fit_normal(part, {})).share = part.total_weight() / cloud.total_weight();
  }
  return mixture;
}

/// The direction toward the far points of a component, which is where it is skewed or flares. It is
/// the skewness of Móri, Rohatgi and Székely, as a function of the point's offset from the mean.
Vector skew_of(const NormalComponent& component, const PointCloud& cloud, const Vector& chances) {
  Vector skew(component.mean.size());
  for (std::size_t i = 0; i < cloud.points.size(); ++i) {
    const double excess =
        component.squared_distance(cloud.points[i]) - static_cast<double>(skew.size());
    add_scaled(cloud.weights[i] * chances[i] * excess, cloud.points[i], skew);
    add_scaled(-cloud.weights[i] * chances[i] * excess, component.mean, skew);
  }
  for (std::size_t k = 0; k < component.directions.size(); ++k) {
    const Vector& direction = component.directions[k];
    add_scaled(
        (std::pow(component.scale / component.scales[k], 2) - 1) * inner_product(direction, skew),
        direction, skew);
  }
  return skew;
}

}  // namespace

Mixture with_more_components(Mixture mixture, const PointCloud& cloud, std::size_t most) {
  const auto dim = static_cast<double>(cloud.points[0].size());
  if (static_cast<double>(cloud.points.size()) * dim * dim > most_em_work) return mixture;
  while (mixture.size() < most) {
    auto [chances, before] = memberships(mixture, cloud);
    const auto heaviest = std::ranges::max_element(mixture, {}, &NormalComponent::share);
    Vector moved = chances[heaviest - mixture.begin()];
    const Vector skew = skew_of(*heaviest, cloud, moved);
    for (std::size_t i = 0; i < moved.size(); ++i) {
      const bool moves = inner_product(skew, cloud.points[i]) > inner_product(skew, heaviest->mean);
      (moves ? chances[heaviest - mixture.begin()] : moved)[i] = 0;
    }
    chances.push_back(std::move(moved));
    Mixture larger;
    Memberships now{std::move(chances)};
    for (int step = 0; step < em_steps; ++step) {
      larger = fitted_to(now.chances, cloud);
      if (larger.empty()) return mixture;
      now = memberships(larger, cloud);
    }
    const double parameters = dim * static_cast<double>(1 + larger.back().scales.size());
    if (now.log_likelihood - before < least_em_gain + parameters / cloud.effective_size) break;
    mixture = std::move(larger);
  }
  return mixture;
}

}  // namespace mobiq
