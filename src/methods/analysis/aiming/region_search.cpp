#include "methods/analysis/aiming/region_search.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "core/text.hpp"
#include "distributions/laws/special_functions.hpp"
#include "methods/analysis/tuning.hpp"
#include "mixtures/shrinkage.hpp"

namespace mobiq {
namespace {

using Indices = std::vector<std::size_t>;
using Points = std::vector<std::span<const double>>;

/// A region of one side of a surface is thin across it, which is no reason to split it. And a few
/// points of the sweep must not pass its deviation on.
constexpr FitOptions region_fit{.least_scale = 0.8, .prior_points = 3};

/// Past a surface the density falls like that of the weights, so a narrower proposal has unbounded
/// weights there. This copy is as wide as the weights in each direction that has its own deviation.
NormalComponent as_wide_as_weights(const NormalComponent& fit) {
  constexpr double widening_across = 2;
  constexpr std::size_t few_directions = 8;
  NormalComponent wide = widened(fit, widening_across);
  for (double& scale : wide.scales) scale = std::max(scale, 1.0);
  if (wide.mean.size() <= wide.scales.size() + few_directions)
    wide.scale = std::max(wide.scale, 1.0);
  return wide;
}

NormalComponent with_share(NormalComponent component, double share) {
  component.share = share;
  // Near the middle, the mean's direction is noise.
  if (inner_product(component.mean, component.mean) > 1)
    component.lead = unit_vector(component.mean);
  return component;
}

/// The largest weights are cut to that of rank √n / 2, which gives a steadier fit for a little
/// bias.
PointCloud cloud_of(const Pool& pool, const Indices& members) {
  PointCloud cloud;
  double largest = -HUGE_VAL;
  for (const std::size_t i : members) largest = std::max(largest, pool.log_weight(i));
  for (const std::size_t i : members) {
    cloud.points.push_back(pool.point(i));
    cloud.weights.push_back(std::exp(pool.log_weight(i) - largest));
  }
  const double uncut = effective_size(cloud.weights);
  Vector sorted = cloud.weights;
  const auto rank =
      sorted.begin() + static_cast<long>(std::sqrt(static_cast<double>(sorted.size())) / 2);
  std::ranges::nth_element(sorted, rank, std::greater());
  for (double& weight : cloud.weights) weight = *rank > 0 ? std::min(weight / *rank, 1.0) : weight;
  cloud.effective_size = std::sqrt(uncut * effective_size(cloud.weights));
  return cloud;
}

/// The direction in which the values fall. Ranks stand in for them, so that any rising function of
/// the output gives the same.
Vector trend_of(const Pool& pool, Indices members) {
  if (members.size() < tuning::region_search::least_to_rank) return {};
  std::ranges::stable_sort(members, {}, [&](std::size_t i) { return pool.value(i); });
  std::vector<std::span<const double>> points;
  Vector scores;
  for (std::size_t first = 0, end = 0; first < members.size(); first = end) {
    while (end < members.size() && pool.value(members[end]) == pool.value(members[first]))
      points.push_back(pool.point(members[end++]));
    const auto rank = static_cast<long double>(first + end) / 2;
    scores.resize(end, static_cast<double>(normal_score_above(rank / members.size())));
  }
  return unit_vector(shrunk_slopes(points, scores));
}

bool lies_toward(std::span<const double> point, const Vector& mean) {
  return inner_product(point, mean) >=
         tuning::region_search::covered_share * inner_product(mean, mean);
}

/// A single point of the sweep has noise in every variable. So this moves from the first to the
/// mean of those that lie its way, a few times, and returns that with their number.
std::pair<Vector, double> centre_near_first(const Points& points, double deviation) {
  constexpr int shifts = 3;
  const double distance = deviation * tuning::region_search::sweep_distance;
  Vector centre(points[0].begin(), points[0].end());
  double count = 1;
  for (int shift = 0; shift < shifts; ++shift) {
    const Vector direction = unit_vector(centre);
    Vector mean(points[0].begin(), points[0].end());
    count = 1;
    for (const auto point : std::span(points).subspan(1)) {
      // It is within 45 degrees, or as far along as the known regions are from the middle.
      if (inner_product(point, direction) <
          std::min(std::sqrt(inner_product(point, point) / 2), distance))
        continue;
      add_scaled(1, point, mean);
      ++count;
    }
    for (double& entry : mean) entry /= count;
    centre = shrunk(mean, deviation / std::sqrt(count));
    if (inner_product(centre, direction) < distance / 2) centre = std::move(mean);
  }
  const double length = std::sqrt(inner_product(centre, centre));
  for (double& entry : centre) entry *= std::min((distance + 1 / distance) / length, 1.0);
  return {centre, count};
}

/// The level that leaves the elite of these values below it.
double elite_level(Vector values) {
  using namespace tuning::region_search;
  std::ranges::sort(values);
  const auto count = static_cast<double>(values.size());
  const double level = values[std::min(static_cast<std::size_t>(elite_share * count), most_elite)];
  const auto reached =
      static_cast<double>(std::ranges::upper_bound(values, level) - values.begin());
  return reached > plateau_share * count ? std::nextafter(level, -HUGE_VAL) : level;
}

}  // namespace

bool RegionSearch::Region::is_settled() const {
  using namespace tuning::region_search;
  return at_goal && (rounds_at_goal >= most_rounds_at_goal ||
                     (rounds_at_goal > 0 && effective_points >= settled_points));
}

void RegionSearch::begin(std::uint64_t calls) {
  calls_ = calls;
  has_swept_ = false;
  for (Region& region : regions_) region.rounds_at_goal = 0;
}

/// For a quantile it is the level below which the pool has the tail's probability.
double RegionSearch::goal(const Pool& pool) const {
  if (tail_.level) return *tail_.level;
  Indices order(pool.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t i) { return std::isnan(pool.value(i)); });
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return pool.value(i); });
  double sum = 0;
  for (const std::size_t i : order) {
    sum += std::exp(pool.log_weight(i));
    if (sum >= tail_.probability) return pool.value(i);
  }
  return HUGE_VAL;
}

void RegionSearch::update(const Pool& pool) {
  goal_ = goal(pool);
  if (regions_.empty()) return;
  Mixture shapes;
  for (const Region& region : regions_)
    shapes.push_back(with_share(as_wide_as_weights(region.fit), 1));
  const std::vector<Indices> members = pool.assign(shapes);
  std::vector<Region> next;
  for (std::size_t k = 0; k < regions_.size(); ++k) {
    const std::size_t taken = next.size() + regions_.size() - k - 1;
    for (Region& region :
         advance(regions_[k], pool, members[k], tuning::aim::most_components - taken))
      next.push_back(std::move(region));
  }
  regions_ = std::move(next);
  prune();
  fit_whole_tail(pool);
}

/// A tail that is one broad shell falls into many regions by chance, and they leave gaps between
/// them. One normal then explains its points about as well, and earns a share of the final points.
void RegionSearch::fit_whole_tail(const Pool& pool) {
  using namespace tuning::region_search;
  whole_.share = 0;
  if (!has_arrived() || regions_.size() < 2) return;
  Indices tail(pool.size());
  std::iota(tail.begin(), tail.end(), 0);
  std::erase_if(tail, [&](std::size_t i) { return !(pool.value(i) <= goal_); });
  const PointCloud cloud = cloud_of(pool, tail);
  NormalComponent whole = as_wide_as_weights(fit_normal(cloud, region_fit));
  double total = 0, gain = 0;
  for (const Region& region : regions_) total += region.mass;
  Mixture parts;
  for (const Region& region : regions_)
    parts.push_back(with_share(as_wide_as_weights(region.fit), region.mass / total));
  for (std::size_t i = 0; i < tail.size(); ++i) {
    gain += cloud.weights[i] * (log_density_ratios(parts, cloud.points[i])[0] -
                                log_density_ratios({whole}, cloud.points[i])[0]);
  }
  const auto by_chance = static_cast<double>((regions_.size() - 1) * pool.dim());
  gain = gain / cloud.total_weight() - by_chance / cloud.effective_size;
  whole_ =
      with_share(std::move(whole), std::clamp(1 - gain / decisive_gain, 0.0, most_whole_share));
}

/// Lowers the region's level, and fits it or its parts to the points below that.
std::vector<RegionSearch::Region> RegionSearch::advance(Region region, const Pool& pool,
                                                        const Indices& members,
                                                        std::size_t most) const {
  using namespace tuning::region_search;
  if (region.is_new) return {region};
  Indices recent, elite;
  Vector values;
  for (const std::size_t i : members) {
    if (i < pool.latest()) continue;
    recent.push_back(i);
    values.push_back(pool.value(i));
  }
  if (values.size() >= least_to_rank) region.level = std::min(region.level, elite_level(values));
  region.at_goal = region.at_goal || region.level <= goal_;
  if (region.at_goal) region.level = goal_;
  std::ranges::copy_if(members, std::back_inserter(elite),
                       [&](std::size_t i) { return pool.value(i) <= region.level; });
  if (elite.empty()) {
    // Nothing is below a plateau, so the next round looks further out.
    constexpr double step = 1.5;
    region.stalls += region.at_goal ? most_stalls : region.fit.scale >= widest_sweep ? 1 : 0;
    region.fit.scale = std::min(step * region.fit.scale, widest_sweep);
    region.at_goal = false;
    return {region};
  }
  double mass = 0;
  for (const std::size_t i : elite) mass += std::exp(pool.log_weight(i));
  // A region that is narrow all round is a small body, which wide rounds would never close in on.
  region.is_slow = (region.rounds > 0 && mass * slow_fall > region.mass) ||
                   (region.is_slow && region.fit.scale < narrow_scale);
  region.stalls = region.at_goal || mass * least_fall < region.mass ? 0 : region.stalls + 1;

  const PointCloud whole = cloud_of(pool, elite);
  const std::vector<PointCloud> parts = split_cloud(whole, region_fit, most);
  std::vector<Region> found(parts.size(), region);
  for (std::size_t k = 0; k < parts.size(); ++k) found[k].fit = fit_normal(parts[k], region_fit);
  for (std::size_t k = 0; k < parts.size(); ++k) {
    Indices nearest = recent;
    std::erase_if(nearest, [&](std::size_t i) {
      const auto gap = [&](const Region& other) {
        return squared_gap(pool.point(i), other.fit.mean);
      };
      return std::ranges::min_element(found, {}, gap) != found.begin() + static_cast<long>(k);
    });
    // A settled region gets only the few points that stray into it from the others' rounds.
    if (parts.size() == 1 && 2 * nearest.size() < region.trend_points) continue;
    found[k].trend = trend_of(pool, nearest);
    found[k].trend_points = nearest.size();
  }
  for (std::size_t k = 0; k < parts.size(); ++k) {
    found[k].fit = fit_normal(parts[k], region_fit, found[k].trend);
    found[k].mass = mass * parts[k].total_weight() / whole.total_weight();
    found[k].effective_points = parts[k].effective_size;
    found[k].is_guessed = region.is_guessed && parts[k].effective_size < least_to_rank &&
                          region.rounds < most_rounds_at_goal;
  }
  return found;
}

void RegionSearch::prune() {
  using namespace tuning::region_search;
  double at_goal = 0;
  for (const Region& region : regions_) at_goal += region.at_goal ? region.mass : 0;
  std::ranges::stable_sort(regions_, std::greater(), [](const Region& region) {
    return std::pair(region.at_goal, region.mass);
  });
  std::vector<Region> kept;
  for (Region& region : regions_) {
    const auto same = std::ranges::find_if(kept, [&](const Region& other) {
      return squared_gap(region.fit.mean, other.fit.mean) < least_separation;
    });
    // The mass of a young region is far too low if its points lie off the tail's centre.
    const bool is_known = region.rounds > 1 || region.effective_points >= settled_points;
    const bool is_negligible =
        is_known && region.mass < std::max(negligible_share * at_goal, least_probability);
    if (same == kept.end() && !is_negligible && region.stalls < most_stalls) {
      kept.push_back(std::move(region));
      continue;
    }
    if (same != kept.end() && same->at_goal == region.at_goal) same->mass += region.mass;
    if (inner_product(region.fit.mean, region.fit.mean) > 1) visited_.push_back(region.fit.mean);
  }
  regions_ = std::move(kept);
}

bool RegionSearch::is_covered(std::span<const double> point) const {
  const auto explains = [&](const Region& region) {
    const double log_weight = -inner_product(point, point) / 2 - region.fit.log_density(point);
    const bool is_near =
        inner_product(region.fit.mean, region.fit.mean) > 1 && lies_toward(point, region.fit.mean);
    return is_near || log_weight < std::log(tuning::region_search::covered_weight * region.mass);
  };
  return std::ranges::any_of(regions_, explains) ||
         std::ranges::any_of(visited_,
                             [&](const Vector& mean) { return lies_toward(point, mean); });
}

/// Starts regions at the points in the tail that no region explains, the nearest first.
void RegionSearch::start_regions(const Pool& pool) {
  Points strays;
  for (std::size_t i = 0; i < pool.size(); ++i) {
    if (pool.value(i) <= goal_ && !is_covered(pool.point(i))) strays.push_back(pool.point(i));
  }
  std::ranges::stable_sort(strays, {}, [](auto point) { return inner_product(point, point); });
  const double deviation = sweep().scale, mass = regions_.back().mass;
  while (!strays.empty() && regions_.size() < tuning::aim::most_components) {
    auto [mean, count] = centre_near_first(strays, deviation);
    visited_.push_back(mean);
    if (!lies_toward(strays[0], mean)) visited_.emplace_back(strays[0].begin(), strays[0].end());
    Region& region = regions_.emplace_back(Region{{std::move(mean)}, goal_, mass});
    region.at_goal = true;
    const double noise = deviation * deviation * static_cast<double>(pool.dim() - 1) / count;
    region.is_guessed = noise > tuning::region_search::most_noise;
    region.is_new = true;
    std::erase_if(strays, [&](auto point) { return is_covered(point); });
  }
  has_strays_ = !strays.empty();
}

NormalComponent RegionSearch::sweep() const {
  using namespace tuning::region_search;
  double mass = 0;
  for (const Region& region : regions_) mass += region.at_goal ? region.mass : 0;
  const auto distance =
      static_cast<double>(normal_score_above(std::clamp(mass, least_probability, 0.5)));
  NormalComponent wide = standard_normal(regions_[0].fit.mean.size());
  wide.scale = std::clamp(distance / sweep_distance, narrowest_sweep, widest_sweep);
  return wide;
}

AimSearch::Round RegionSearch::next_round(const Pool& pool, std::uint64_t spent) {
  using namespace tuning::region_search;
  using namespace tuning::aim;
  if (regions_.empty()) return {};
  const auto share_of_calls = [&](double share) {
    return static_cast<std::size_t>(share * static_cast<double>(calls_));
  };
  const auto left_of = [&](double share) {
    return share_of_calls(share) - std::min<std::size_t>(spent, share_of_calls(share));
  };
  const std::size_t usual =
      std::clamp(std::bit_floor(share_of_calls(round_share)), least_round, most_round);
  // A region needs about two points for each variable to learn its direction.
  const std::size_t for_one = std::clamp(2 * pool.dim(), least_round, usual);
  if (has_arrived() && !has_swept_) {
    has_swept_ = true;
    return {{sweep()}, std::clamp(share_of_calls(sweep_share), least_round, most_pooled)};
  }
  if (has_arrived()) start_regions(pool);
  const auto open =
      static_cast<std::size_t>(std::ranges::count(regions_, false, &Region::is_settled));
  const std::size_t left = left_of(
      has_arrived() && std::ranges::none_of(regions_, &Region::is_guessed) ? share_if_arrived
                                                                           : most_share);
  if (open == 0 || left < least_round) return {};
  Mixture mixture;
  for (Region& region : regions_) {
    if (region.is_settled()) continue;
    const bool draws_nearer = (region.is_slow || region.at_goal) && !region.is_guessed;
    mixture.push_back(with_share(as_wide_as_weights(region.fit), draws_nearer ? 1 : 2));
    if (draws_nearer) mixture.push_back(with_share(widened(region.fit, widening), 1));
    ++region.rounds;
    region.is_new = false;
    region.rounds_at_goal += region.at_goal ? 1 : 0;
  }
  return {with_rounded_shares(std::move(mixture)), std::min(std::max(usual, open * for_one), left)};
}

bool RegionSearch::has_arrived() const {
  return !regions_.empty() && std::ranges::all_of(regions_, &Region::at_goal);
}

Mixture RegionSearch::proposal() const {
  using namespace tuning::region_search;
  double total = 0;
  for (const Region& region : regions_) total += region.mass;
  Mixture mixture;
  for (const Region& region : regions_) {
    // The masses are rough, so the smallest get more than their due.
    constexpr double even_part = 0.2;
    const double share = (1 - whole_.share) * ((1 - even_part) * region.mass / total +
                                               even_part / static_cast<double>(regions_.size()));
    mixture.push_back(with_share(widened(region.fit, widening), fitted_share * share));
    mixture.push_back(with_share(as_wide_as_weights(region.fit), wide_share * share));
  }
  if (whole_.share > 0) mixture.push_back(whole_);
  mixture.push_back(with_share(sweep(), sweep_final_share));
  return with_rounded_shares(std::move(mixture));
}

std::string RegionSearch::doubt() const {
  if (regions_.empty()) {
    return "was not reached by a search into the tail. It may be impossible, rarer than 1e-25 or "
           "in too many regions, or the output may give no hint of it";
  }
  if (!has_arrived())
    return "was not reached by a search into the tail before its calls ran out, and may be "
           "impossible";
  return has_strays_ || std::ranges::any_of(regions_, &Region::is_guessed)
             ? "has more regions than its search could follow"
             : "";
}

std::string RegionSearch::finding() const {
  return concat(regions_.size(), regions_.size() == 1 ? " region" : " regions");
}

}  // namespace mobiq
