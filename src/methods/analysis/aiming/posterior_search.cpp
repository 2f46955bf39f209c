#include "methods/analysis/aiming/posterior_search.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/text.hpp"
#include "methods/analysis/tuning.hpp"
#include "mixtures/mixture_fit.hpp"
#include "problem/statistics/requests.hpp"

namespace mobiq {
namespace {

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

/// Each component twice: a little wider than it is, and much wider.
Mixture with_safe_copies(const Mixture& fitted) {
  using namespace tuning::posterior_search;
  Mixture mixture;
  for (const NormalComponent& component : fitted) {
    const double share =
        (1 - even_part) * component.share + even_part / static_cast<double>(fitted.size());
    mixture.emplace_back(widened(component, widening)).share =
        (1 - safe_share - prior_share) * share;
    mixture.emplace_back(widened(component, safe_widening)).share = safe_share * share;
  }
  return mixture;
}

Mixture round_of(const Tempering& tempering) {
  Mixture mixture = with_safe_copies(tempering.components());
  mixture.insert(mixture.end(), tempering.leaps().begin(), tempering.leaps().end());
  return with_rounded_shares(std::move(mixture));
}

double highest_value(const Pool& pool, const Vector& weights) {
  double highest = -HUGE_VAL;
  for (std::size_t i = 0; i < weights.size(); ++i)
    highest = weights[i] > 0 ? std::max(highest, pool.value(i)) : highest;
  return highest;
}

}  // namespace

void PosteriorSearch::begin(std::uint64_t calls) {
  using namespace tuning::aim;
  calls_ = calls;
  polishing_rounds_ = 0;
  must_probe_ = true;
  descents_ = modes_found_ = clean_rounds_ = 0;
  const auto share = static_cast<std::size_t>(round_share * static_cast<double>(calls));
  const std::size_t dim = main_.components()[0].mean.size();
  const std::size_t usual = std::min(share, tuning::posterior_search::usual_round);
  round_ = std::clamp(
      std::max(usual, std::min(tuning::posterior_search::points_per_variable * dim, share)),
      least_round, most_round);
  polishing_round_ = std::clamp(std::bit_floor(share / 2), round_, most_round);
}

double PosteriorSearch::effective_points(const Pool& pool) const {
  using namespace tuning::posterior_search;
  const auto round = static_cast<double>(round_);
  return std::max({effective_share * round, least_to_fit + 2,
                   std::min(effective_per_variable * static_cast<double>(pool.dim()), round / 2)});
}

void PosteriorSearch::update(const Pool& pool) {
  if (plain_points_ == 0) plain_points_ = pool.size();
  main_.raise_power(pool, effective_points(pool));
  if (!probes_.empty()) follow_valley(pool);
  if (side_) advance_side(pool);
  if (side_) return;
  Vector weights = main_.weights(pool);
  if (has_arrived()) stress_extreme_values(pool, subjects_, weights);
  main_.fit(pool, weights);
  if (!has_arrived()) return;
  std::vector<std::size_t> all(pool.size());
  std::iota(all.begin(), all.end(), 0);
  refined_ = with_more_components(main_.components(), cloud_with(pool, all, weights),
                                  tuning::posterior_search::most_overlapping);
}

/// The points that have not been probed and are most likely to lie on other hills: by turns the
/// likeliest plain points, and the likeliest of those that the components cannot explain.
std::vector<std::size_t> PosteriorSearch::probe_starts(const Pool& pool,
                                                       const Vector& weights) const {
  using namespace tuning::posterior_search;
  const double top = highest_value(pool, weights);
  std::vector<std::size_t> order(pool.size()), plain, surprising;
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(
      order, [&](std::size_t i) { return !(pool.value(i) > impossible) || probed_.contains(i); });
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return pool.value(i); });
  for (const std::size_t i : order) {
    if (i < plain_points_) {
      plain.push_back(i);
      continue;
    }
    if (surprising.size() == most_probes) continue;
    double distance = HUGE_VAL;
    for (const NormalComponent& component : main_.components())
      distance = std::min(distance, component.squared_distance(pool.point(i)));
    if (distance > least_surprising_distance + 2 * static_cast<double>(pool.dim()) &&
        top - pool.value(i) < most_surprising_fall * distance / 2)
      surprising.push_back(i);
  }
  std::vector<std::size_t> starts;
  for (std::size_t rank = 0; rank < most_probes; ++rank) {
    if (rank < surprising.size()) starts.push_back(surprising[rank]);
    if (rank < plain.size()) starts.push_back(plain[rank]);
  }
  // A power of two of equal shares gives each probe one point of a net.
  starts.resize(std::bit_floor(std::min({starts.size(), most_probes, round_ / 2})));
  return starts;
}

/// Each probe is half way from its start to the nearest point of a known mode.
Mixture PosteriorSearch::valley_probes(const Pool& pool) {
  using namespace tuning::posterior_search;
  const Vector weights = main_.weights(pool);
  std::vector<std::size_t> known(pool.size());
  std::iota(known.begin(), known.end(), 0);
  std::erase_if(known, [&](std::size_t i) {
    return !(weights[i] > 0) ||
           std::ranges::none_of(main_.components(), [&](const NormalComponent& component) {
             return component.squared_distance(pool.point(i)) <
                    most_known_distance + 2 * static_cast<double>(pool.dim());
           });
  });
  const std::vector<std::size_t> starts = known.empty() ? known : probe_starts(pool, weights);
  Mixture mixture;
  for (const std::size_t start : starts) {
    const std::size_t nearest = std::ranges::min(
        known, {}, [&](std::size_t i) { return squared_gap(pool.point(i), pool.point(start)); });
    NormalComponent& probe = mixture.emplace_back(standard_normal(pool.dim()));
    for (const std::size_t end : {start, nearest}) add_scaled(0.5, pool.point(end), probe.mean);
    probe.scale = probe_scale;
    probe.share = 1 / static_cast<double>(starts.size());
    probes_.push_back({start, nearest, probe.mean});
  }
  return mixture;
}

/// Starts a descent on the side of the likeliest plain point that has a valley before it.
void PosteriorSearch::follow_valley(const Pool& pool) {
  std::vector<std::size_t> drawn(pool.size() - pool.latest());
  std::iota(drawn.begin(), drawn.end(), pool.latest());
  for (const Probe& probe : std::exchange(probes_, {})) {
    using namespace tuning::posterior_search;
    const std::size_t start = probe.start;
    const std::size_t middle = std::ranges::min(
        drawn, {}, [&](std::size_t i) { return squared_gap(pool.point(i), probe.middle); });
    probed_.insert({start, middle});
    const double height = pool.value(probe.end) - pool.value(start);
    if (!(pool.value(middle) - pool.value(start) <
          std::min(least_climb * height, height) - least_valley))
      continue;
    ++descents_;
    // Distances are in the deviations of the known modes, which may be thin plates.
    Mixture moved = main_.components();
    for (NormalComponent& component : moved)
      component.mean.assign(pool.point(start).begin(), pool.point(start).end());
    side_.emplace(pool.dim(), [known = main_.components(), moved](std::span<const double> point) {
      for (std::size_t k = 0; k < known.size(); ++k) {
        if (known[k].squared_distance(point) < moved[k].squared_distance(point)) return false;
      }
      return true;
    });
    return;
  }
  // Where there are several modes there may be more, so each earns a further round of probes.
  must_probe_ = ++clean_rounds_ <= modes_found_;
}

void PosteriorSearch::advance_side(const Pool& pool) {
  using namespace tuning::posterior_search;
  side_->raise_power(pool, effective_points(pool));
  const Vector weights = side_->weights(pool);
  side_->fit(pool, weights);
  // Under the power λ, points lie about d / 2λ below the top of a hill.
  const auto dim = static_cast<double>(pool.dim());
  const double hoped_for = highest_value(pool, weights) + (dim + 4) / side_->power();
  const bool is_hopeless =
      hoped_for < highest_value(pool, main_.weights(pool)) - least_lead - lead_per_variable * dim;
  if ((!side_->has_arrived() || side_->is_lagging()) && !is_hopeless) return;
  if (side_->has_arrived()) main_.join(*side_);
  const bool matters = side_->has_arrived() && !is_hopeless;
  modes_found_ += matters ? 1 : 0;
  must_probe_ = matters || descents_ - modes_found_ < most_vain_descents;
  polishing_rounds_ = 0;
  side_.reset();
}

AimSearch::Round PosteriorSearch::next_round(const Pool& pool, std::uint64_t spent) {
  using namespace tuning::posterior_search;
  const auto affords = [&](std::size_t points, double share) {
    return static_cast<double>(spent + points) <= share * static_cast<double>(calls_);
  };
  if (!has_arrived() || side_ || main_.is_lagging()) {
    return affords(round_, tuning::aim::most_share)
               ? Round{round_of(side_ ? *side_ : main_), round_}
               : Round{};
  }
  if (polishing_rounds_ > 0 && must_probe_ && descents_ < most_descents &&
      affords(most_probes, 1 - (1 - tuning::aim::most_share) / 2)) {
    must_probe_ = false;
    if (Mixture probes = valley_probes(pool); !probes.empty()) return {probes, probes.size()};
  }
  const double share =
      polishing_rounds_ == 0 ? 1 - (1 - tuning::aim::most_share) / 2 : polishing_share;
  if (!affords(polishing_round_, share) || polishing_rounds_ == most_polishing_rounds) return {};
  ++polishing_rounds_;
  return {with_rounded_shares(with_safe_copies(refined_)), polishing_round_};
}

Mixture PosteriorSearch::proposal() const {
  Mixture mixture = with_safe_copies(refined_);
  mixture.emplace_back(standard_normal(refined_[0].mean.size())).share =
      tuning::posterior_search::prior_share;
  return with_rounded_shares(std::move(mixture));
}

std::string PosteriorSearch::doubt() const {
  if (!has_arrived()) {
    return concat("is not resolved: the search for the posterior got only to the power ",
                  rounded_text(main_.power(), 2), " of the likelihood before its calls ran out");
  }
  return side_ || must_probe_ || main_.is_lagging()
             ? "is not resolved: the posterior may have further modes, which the "
               "search could not follow"
             : "";
}

std::string PosteriorSearch::finding() const {
  return concat(refined_.size(), refined_.size() == 1 ? " normal" : " normals");
}

}  // namespace mobiq
