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

/// The highest power from `low` to 1 that passes, to a thousandth, by halving its logarithm.
double highest_power(double low, const auto& passes) {
  constexpr double least_power = 1e-100;
  constexpr int halvings = 18;
  if (passes(1)) return 1;
  low = std::max(low, least_power);
  double high = 1;
  for (int step = 0; step < halvings; ++step) {
    const double middle = std::sqrt(low * high);
    (passes(middle) ? low : high) = middle;
  }
  return low;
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
  if (has_arrived()) return;
  power_ = highest_power(power_, [&](double power) {
    return effective_size(weights_at(pool, power)) >= effective_points;
  });
}

/// The highest power at which these members are enough for a fit.
double Tempering::own_power(const Pool& pool, const std::vector<std::size_t>& members) const {
  return highest_power(0, [&](double power) {
    return power <= power_ && cloud_with(pool, members, weights_at(pool, power)).effective_size >=
                                  tuning::posterior_search::lagging_points;
  });
}

void Tempering::fit(const Pool& pool, const Vector& weights) {
  using namespace tuning::posterior_search;
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  if (total == 0) return;
  auto members = pool.assign(components_);
  Mixture next;
  leaps_.clear();
  lagging_share_ = 0;
  for (std::size_t k = 0; k < components_.size(); ++k) {
    std::erase_if(members[k], [&](std::size_t i) { return !is_inside_[i]; });
    PointCloud cloud = cloud_with(pool, members[k], weights);
    const double share = cloud.total_weight() / total;
    if (share < negligible_share) continue;
    if (const auto leap = has_arrived() ? std::nullopt : leap_from(pool, members[k]);
        leap && leap->power > least_leap * power_)
      leaps_.emplace_back(widened(leap->normal, widening)).share = leap_share * share;
    if (cloud.effective_size < least_to_fit) {
      // The others have let the power rise too fast for this one, so it follows at its own pace.
      const double power = own_power(pool, members[k]);
      cloud = cloud_with(pool, members[k], weights_at(pool, power));
      lagging_share_ += power * least_lag < power_ ? share : 0;
    }
    if (cloud.effective_size < least_to_fit) {
      next.emplace_back(components_[k]).share = share;
      continue;
    }
    const std::size_t taken = next.size() + components_.size() - k - 1;
    for (const PointCloud& part :
         split_cloud(cloud, {}, std::max(tuning::aim::most_components, taken + 1) - taken))
      next.emplace_back(fit_normal(part, {})).share =
          share * part.total_weight() / cloud.total_weight();
  }
  components_ = std::move(next);
}

bool Tempering::is_lagging() const {
  return lagging_share_ > tuning::posterior_search::most_lagging_share;
}

void Tempering::join(const Tempering& other) {
  components_.insert(components_.end(), other.components_.begin(), other.components_.end());
}

}  // namespace mobiq
