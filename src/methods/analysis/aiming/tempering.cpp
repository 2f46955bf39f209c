#include "methods/analysis/aiming/tempering.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "methods/analysis/tuning.hpp"
#include "mixtures/quadratic_fit.hpp"
#include "problem/statistics/requests.hpp"

namespace mobiq {
namespace {

/// Laplace's approximation from the latest of these points.
std::optional<LaplaceFit> leap_from(const Pool& pool, const std::vector<std::size_t>& members) {
  constexpr std::size_t most_points = 1024;
  const std::size_t wanted = std::min((pool.dim() + 2) * (pool.dim() + 2), most_points);
  std::vector<std::span<const double>> points;
  Vector values;
  for (auto i = members.rbegin(); i != members.rend() && points.size() < most_points; ++i) {
    if (*i < pool.latest() && points.size() >= wanted) break;
    if (pool.value(*i) <= impossible) continue;
    points.push_back(pool.point(*i));
    values.push_back(pool.value(*i));
  }
  return laplace_fit(points, values);
}

}  // namespace

PointCloud cloud_with(const Pool& pool, const std::vector<std::size_t>& members,
                      const Vector& weights) {
  PointCloud cloud;
  double largest = 0;
  for (const std::size_t i : members) largest = std::max(largest, weights[i]);
  for (const std::size_t i : members) {
    // Most points of earlier rounds would only take time.
    constexpr double least_weight = 1e-5;
    if (weights[i] <= least_weight * largest) continue;
    cloud.points.push_back(pool.point(i));
    cloud.weights.push_back(weights[i]);
  }
  cloud.effective_size = effective_size(cloud.weights);
  return cloud;
}

Vector Tempering::weights_at(const Pool& pool, double power) const {
  Vector weights(pool.size());
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const bool counts = is_inside_[i] && pool.value(i) > impossible;
    weights[i] = counts ? pool.log_weight(i) + power * pool.value(i) : -HUGE_VAL;
  }
  const double largest = std::ranges::max(weights);
  for (double& weight : weights) weight = std::isfinite(largest) ? std::exp(weight - largest) : 0;
  return weights;
}

void Tempering::raise_power(const Pool& pool, double effective_points) {
  while (is_inside_.size() < pool.size())
    is_inside_.push_back(!domain_ || domain_(pool.point(is_inside_.size())));
  const auto can_follow = [&](double power) {
    return effective_size(weights_at(pool, power)) >= effective_points;
  };
  if (has_arrived() || can_follow(1)) {
    power_ = 1;
    return;
  }
  // The power is found to a thousandth by halving its logarithm.
  constexpr double least_power = 1e-100;
  constexpr int halvings = 18;
  double low = std::max(power_, least_power), high = 1;
  for (int step = 0; step < halvings; ++step) {
    const double middle = std::sqrt(low * high);
    (can_follow(middle) ? low : high) = middle;
  }
  power_ = low;
}

void Tempering::fit(const Pool& pool, const Vector& weights) {
  using namespace tuning::posterior_search;
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  if (total == 0) return;
  auto members = pool.assign(components_);
  Mixture next;
  leaps_.clear();
  for (std::size_t k = 0; k < components_.size(); ++k) {
    std::erase_if(members[k], [&](std::size_t i) { return !is_inside_[i]; });
    const PointCloud cloud = cloud_with(pool, members[k], weights);
    const double share = cloud.total_weight() / total;
    if (share < negligible_share) continue;
    if (const auto leap = has_arrived() ? std::nullopt : leap_from(pool, members[k]);
        leap && leap->power > least_leap * power_)
      leaps_.emplace_back(widened(leap->normal, widening)).share = leap_share * share;
    if (cloud.effective_size < least_to_fit) {
      NormalComponent& moved = next.emplace_back(components_[k]);
      moved.share = share;
      std::ranges::fill(moved.mean, 0);
      for (std::size_t i = 0; i < cloud.points.size(); ++i)
        add_scaled(cloud.weights[i] / (share * total), cloud.points[i], moved.mean);
      continue;
    }
    const std::size_t taken = next.size() + components_.size() - k - 1;
    for (const PointCloud& part :
         split_cloud(cloud, {}, std::max(tuning::aim::most_components, taken + 1) - taken))
      next.emplace_back(fit_normal(part, {})).share = part.total_weight() / total;
  }
  components_ = std::move(next);
}

void Tempering::join(const Tempering& other) {
  components_.insert(components_.end(), other.components_.begin(), other.components_.end());
}

}  // namespace mobiq
