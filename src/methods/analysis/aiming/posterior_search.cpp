#include "methods/analysis/aiming/posterior_search.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/text.hpp"
#include "methods/analysis/tuning.hpp"
#include "problem/statistics/requests.hpp"

namespace mobiq {
namespace {

/// The weights under the likelihood's `power`, of which the largest is 1.
Vector tempered_weights(const Pool& pool, double power) {
  Vector weights(pool.size());
  for (std::size_t i = 0; i < weights.size(); ++i)
    weights[i] =
        pool.value(i) > impossible ? pool.log_weight(i) + power * pool.value(i) : -HUGE_VAL;
  const double largest = std::ranges::max(weights);
  for (double& weight : weights) weight = std::isfinite(largest) ? std::exp(weight - largest) : 0;
  return weights;
}

}  // namespace

void PosteriorSearch::begin(std::uint64_t calls) {
  using namespace tuning::aim;
  calls_ = calls;
  rounds_at_one_ = 0;
  const auto share = static_cast<std::size_t>(round_share * static_cast<double>(calls));
  const std::size_t for_variables =
      std::min(tuning::posterior_search::points_per_variable * components_[0].mean.size(), share);
  const auto usual =
      static_cast<std::size_t>(tuning::posterior_search::round_share * static_cast<double>(share));
  round_ = std::clamp(std::max(std::bit_floor(usual), for_variables), least_round, most_round);
}

void PosteriorSearch::raise_power(const Pool& pool) {
  using namespace tuning::posterior_search;
  const double wanted = std::max({effective_share * static_cast<double>(round_), least_to_fit + 2,
                                  std::min(effective_per_variable * static_cast<double>(pool.dim()),
                                           static_cast<double>(round_) / 2)});
  const auto can_follow = [&](double power) {
    return effective_size(tempered_weights(pool, power)) >= wanted;
  };
  if (can_follow(1)) {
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

void PosteriorSearch::update(const Pool& pool) {
  using namespace tuning::posterior_search;
  if (power_ < 1) raise_power(pool);
  const Vector weights = tempered_weights(pool, power_);
  double total = 0;
  for (const double weight : weights) total += weight;
  if (total == 0) return;
  const auto members = pool.assign(components_);
  Mixture next;
  for (std::size_t k = 0; k < components_.size(); ++k) {
    PointCloud cloud;
    double largest = 0;
    for (const std::size_t i : members[k]) largest = std::max(largest, weights[i]);
    for (const std::size_t i : members[k]) {
      // Most points of earlier rounds count for nothing, and would only take time.
      constexpr double least_weight = 1e-5;
      if (weights[i] <= least_weight * largest) continue;
      cloud.points.push_back(pool.point(i));
      cloud.weights.push_back(weights[i]);
    }
    cloud.effective_size = effective_size(cloud.weights);
    const double share = cloud.total_weight() / total;
    if (share < negligible_share) continue;
    if (cloud.effective_size < least_to_fit) {
      NormalComponent& moved = next.emplace_back(components_[k]);
      moved.share = share;
      std::ranges::fill(moved.mean, 0);
      for (std::size_t i = 0; i < cloud.points.size(); ++i)
        add_scaled(cloud.weights[i] / (share * total), cloud.points[i], moved.mean);
      continue;
    }
    const std::size_t taken = next.size() + components_.size() - k - 1;
    for (const PointCloud& part : split_cloud(cloud, {}, tuning::aim::most_components - taken))
      next.emplace_back(fit_normal(part, {})).share = part.total_weight() / total;
  }
  components_ = std::move(next);
}

Mixture PosteriorSearch::widened_components(double evenness) const {
  using namespace tuning::posterior_search;
  Mixture mixture;
  for (const NormalComponent& component : components_) {
    const double share =
        (1 - evenness) * component.share + evenness / static_cast<double>(components_.size());
    mixture.emplace_back(widened(component, widening)).share =
        (1 - safe_share - prior_share) * share;
    mixture.emplace_back(widened(component, safe_widening)).share = safe_share * share;
  }
  return mixture;
}

AimSearch::Round PosteriorSearch::next_round(const Pool& /*pool*/, std::uint64_t spent) {
  const auto calls = static_cast<double>(calls_), after = static_cast<double>(spent + round_);
  const double limit = !has_arrived()        ? tuning::aim::most_share
                       : rounds_at_one_ == 0 ? tuning::aim::most_share
                                             : tuning::posterior_search::polishing_share;
  constexpr std::size_t most_rounds_at_one = 6;
  if (after > limit * calls || rounds_at_one_ == most_rounds_at_one) return {};
  rounds_at_one_ += has_arrived() ? 1 : 0;
  // A mode that is light under one power may be the heavy one under the next.
  constexpr double evenness = 0.5;
  return {with_rounded_shares(widened_components(evenness)), round_};
}

Mixture PosteriorSearch::proposal() const {
  constexpr double evenness = 0.1;
  Mixture mixture = widened_components(evenness);
  mixture.emplace_back(standard_normal(components_[0].mean.size())).share =
      tuning::posterior_search::prior_share;
  return with_rounded_shares(std::move(mixture));
}

std::string PosteriorSearch::doubt() const {
  if (has_arrived()) return "";
  return concat("is not resolved: the search for the posterior got only to the power ",
                rounded_text(power_, 2), " of the likelihood before its calls ran out");
}

std::string PosteriorSearch::finding() const {
  return concat(components_.size(), components_.size() == 1 ? " normal" : " normals");
}

}  // namespace mobiq
