#include "methods/analysis/aiming/posterior_search.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "core/text.hpp"
#include "methods/analysis/tuning.hpp"
#include "mixtures/mixture_fit.hpp"
#include "mixtures/quadratic_fit.hpp"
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

/// Those of the points that count for anything.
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

/// The best proposal for the posterior mean of f is the posterior times |f - mean|. This multiplies
/// the weights by a compromise among the evidence and all those means.
void stress_extreme_values(const Pool& pool, const std::vector<std::size_t>& outputs,
                           Vector& weights) {
  // So many outputs together may outweigh the evidence by as much as each does alone.
  constexpr double most_counted = 3;
  // The power would be 1/2, but normals have thinner tails than what they are fitted to. The limit
  // keeps an output of infinite variance from taking all the points.
  constexpr double power = 1.25, most_square = 200;
  const double share = std::min(most_counted / static_cast<double>(outputs.size()), 1.0);
  Vector squares(weights.size(), 1);
  for (const std::size_t k : outputs) {
    const auto mean_of = [&](const auto& term) {
      long double sum = 0, total = 0;
      for (std::size_t i = 0; i < weights.size(); ++i) {
        sum +=
            weights[i] > 0 ? weights[i] * term(static_cast<long double>(pool.outputs()[k][i])) : 0;
        total += weights[i];
      }
      return sum / total;
    };
    const long double mean = mean_of([](long double value) { return value; });
    const auto square = [&](long double value) { return (value - mean) * (value - mean); };
    const long double variance = mean_of(square);
    for (std::size_t i = 0; variance > 0 && i < weights.size(); ++i)
      squares[i] +=
          weights[i] > 0 ? share * static_cast<double>(square(pool.outputs()[k][i]) / variance) : 0;
  }
  for (std::size_t i = 0; i < weights.size(); ++i)
    weights[i] *= std::pow(std::min(squares[i], most_square), power);
}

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

void PosteriorSearch::begin(std::uint64_t calls) {
  using namespace tuning::aim;
  calls_ = calls;
  rounds_at_one_ = 0;
  const auto share = static_cast<std::size_t>(round_share * static_cast<double>(calls));
  const std::size_t for_variables =
      std::min(tuning::posterior_search::points_per_variable * components_[0].mean.size(), share);
  const auto usual =
      static_cast<std::size_t>(tuning::posterior_search::round_share * static_cast<double>(share));
  round_ =
      std::clamp(std::max(std::min(std::bit_floor(usual), tuning::posterior_search::most_round),
                          for_variables),
                 least_round, most_round);
  polishing_round_ = std::clamp(std::bit_floor(usual), round_, most_round);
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
  Vector weights = tempered_weights(pool, power_);
  if (has_arrived()) stress_extreme_values(pool, subjects_, weights);
  double total = 0;
  for (const double weight : weights) total += weight;
  if (total == 0) return;
  const auto members = pool.assign(components_);
  Mixture next;
  leaps_.clear();
  for (std::size_t k = 0; k < components_.size(); ++k) {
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
    for (const PointCloud& part : split_cloud(cloud, {}, tuning::aim::most_components - taken))
      next.emplace_back(fit_normal(part, {})).share = part.total_weight() / total;
  }
  components_ = std::move(next);
  if (!has_arrived()) return;
  std::vector<std::size_t> all(pool.size());
  std::iota(all.begin(), all.end(), 0);
  refined_ = with_more_components(components_, cloud_with(pool, all, weights), most_overlapping);
}

Mixture PosteriorSearch::widened_components(double evenness) const {
  using namespace tuning::posterior_search;
  Mixture mixture;
  const Mixture& fitted = has_arrived() ? refined_ : components_;
  for (const NormalComponent& component : fitted) {
    const double share =
        (1 - evenness) * component.share + evenness / static_cast<double>(fitted.size());
    mixture.emplace_back(widened(component, widening)).share =
        (1 - safe_share - prior_share) * share;
    mixture.emplace_back(widened(component, safe_widening)).share = safe_share * share;
  }
  return mixture;
}

AimSearch::Round PosteriorSearch::next_round(const Pool& /*pool*/, std::uint64_t spent) {
  const std::size_t size = has_arrived() ? polishing_round_ : round_;
  const auto calls = static_cast<double>(calls_), after = static_cast<double>(spent + size);
  const double limit =
      rounds_at_one_ == 0 ? tuning::aim::most_share : tuning::posterior_search::polishing_share;
  constexpr std::size_t most_rounds_at_one = 6;
  if (after > limit * calls || rounds_at_one_ == most_rounds_at_one) return {};
  rounds_at_one_ += has_arrived() ? 1 : 0;
  // A mode that is light under one power may be the heavy one under the next.
  constexpr double evenness = 0.5;
  Mixture mixture = widened_components(evenness);
  mixture.insert(mixture.end(), leaps_.begin(), leaps_.end());
  return {with_rounded_shares(std::move(mixture)), size};
}

Mixture PosteriorSearch::proposal() const {
  constexpr double evenness = 0.5;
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
  return concat(refined_.size(), refined_.size() == 1 ? " normal" : " normals");
}

}  // namespace mobiq
