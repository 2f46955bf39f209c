#include "methods/few_solves/race.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "methods/few_solves/turning.hpp"
#include "planning/pilot/pilot.hpp"

namespace mobiq {
namespace {

std::uint64_t excess(std::uint64_t a, std::uint64_t b) { return a > b ? a - b : 0; }

}  // namespace

Race::Race(const Problem& problem, Calls& calls, std::function<bool(const Race&)> on_verdict)
    : problem_(problem),
      calls_(calls),
      on_verdict_(std::move(on_verdict)),
      shares_(problem.smooth ? tuning::if_smooth : tuning::by_default),
      random_(random_points(problem, std::vector<double>(problem.dim), {}, 0)) {}

bool Race::spend(std::uint64_t budget) {
  budget_ = budget;
  if (rays_.empty()) calls_for_rays_ = TailRays::calls_for(problem_, budget_);
  if (!grid_) start_grid();
  if (grid() && !run_grid()) return false;
  // An early verdict shows a model that needs the planner while there are calls left for it.
  if (!verdict_) {
    grow_random(std::min(random_goal(tuning::by_default.last_random), budget_ - other_calls()));
    if (!judge()) return false;
  }
  grow_random(budget_ - other_calls());
  return judge();
}

std::uint64_t Race::share_of_budget(double share) const {
  return static_cast<std::uint64_t>(share * static_cast<double>(budget_));
}

/// So many random points, near this share of the budget, make a whole rule or nearly so.
std::uint64_t Race::random_goal(double share) const {
  const std::uint64_t wanted = std::max(share_of_budget(share), shares_.least_random);
  const std::uint64_t half = std::bit_floor(wanted) / 2;
  return (wanted + half / 2) / half * half;
}

std::uint64_t Race::round_unit() const {
  using namespace tuning::rounds;
  return std::clamp<std::uint64_t>(std::bit_floor(budget_ / least_count), least_blocks, unit);
}

/// The random points that would fill a round of so many calls, as far as they are needed anyway.
std::uint64_t Race::top_up(std::uint64_t calls) const {
  const std::uint64_t gap = (round_unit() - calls % round_unit()) % round_unit();
  return std::min({gap, excess(budget_, spent() + calls),
                   excess(random_goal(shares_.last_random), random_.size())});
}

void Race::start_grid() {
  const std::uint64_t axes = AdaptiveGrid::first_calls(problem_);
  const std::uint64_t new_rays = TailRays::calls_for(problem_, budget_) - calls_for_rays_;
  const auto fits = [&] {
    const std::uint64_t random =
        std::max<std::uint64_t>(random_goal(shares_.last_random), random_.size());
    return other_calls() + axes + random <= budget_;
  };
  if (axes > share_of_budget(shares_.most_for_axes) || !fits()) return;
  grid_.emplace(problem_, Reflections{}, shares_.norm_weight);
  const bool reorders = problem_.dim > tuning::most_unordered;
  compute_axes(reorders ? tuning::turning::tested_points : shares_.least_random, !reorders);
  if (!grid()) return;

  // After a rotation the axes are paid for again, and so are the random points.
  const std::uint64_t with_rotation =
      spent() + new_rays + share_of_budget(2 * tuning::turning::share) + axes;
  Reflections reflections;
  if (with_rotation + std::max(random_goal(shares_.last_random), axes) <= budget_)
    reflections = find_rotation(problem_, *grid_, random_, budget_, calls_);
  if (!reflections.empty()) {
    grid_.emplace(problem_, reflections, shares_.norm_weight);
    compute_axes(0, false);
  } else if (!reorders || random_.size() > share_of_budget(tuning::most_for_restart) ||
             spent() + new_rays + random_goal(shares_.last_random) > budget_) {
    return;
  }
  const std::vector<double> importance =
      grid() ? grid_->importance() : std::vector<double>(problem_.dim);
  earlier_ = std::exchange(random_, random_points(problem_, importance, reflections, 1));
  verdict_.reset();
  // Rays of an earlier stage are in the old variables.
  rays_ = {};
  calls_for_rays_ = TailRays::calls_for(problem_, budget_);
}

void Race::compute_axes(std::uint64_t least_random, bool fill_round) {
  std::vector<double> nodes = grid_->next_nodes(0);
  std::uint64_t more = excess(least_random, random_.size());
  if (fill_round)
    more += std::min(top_up(nodes.size() / problem_.dim + more),
                     excess(random_goal(shares_.last_random), random_.size() + more));
  grid_->add(calls_.round("axes", std::move(nodes), grid_->reflections(), random_, more));
}

/// What the random points leave to the grid. If it cannot explain their values, the interval will
/// be theirs even with `Job::smooth`, so they keep the default share.
std::uint64_t Race::most_other_calls() const {
  const bool is_unexplained = grid_->unexplained() > 0;
  const double share = (is_unexplained ? tuning::by_default : shares_).last_random;
  const std::uint64_t random = std::max<std::uint64_t>(random_goal(share), random_.size());
  return std::max(excess(budget_, random), other_calls());
}

bool Race::run_grid() {
  for (std::uint64_t goal = share_of_budget(tuning::trial_share);; goal *= 2) {
    const std::uint64_t most = most_other_calls();
    const std::uint64_t first_random = std::min(random_goal(shares_.first_random), budget_ - most);
    // A last step of less than half is not worth a verdict before it.
    if (3 * goal > 2 * most) {
      grow_grid(most, 0);
      return true;
    }
    // Until it has left its axes, a grid knows nothing of how the variables interact.
    const std::uint64_t least =
        grid_->grid().entries().size() > problem_.dim + 1 ? 0 : other_calls() + round_unit() / 2;
    if (2 * goal <= other_calls()) continue;
    const bool can_grow = grow_grid(std::min(std::max(goal, least), most), first_random);
    if (!judge()) return false;
    if (!grid_promises(most)) return true;
    if (!can_grow && grid_->next_nodes(excess(most, other_calls())).empty()) return true;
  }
}

/// Grows the grid until `other_calls` is about `others`, and the random points to at least so many.
/// Returns false if the grid has nothing left to gain.
bool Race::grow_grid(std::uint64_t others, std::uint64_t least_random) {
  const std::uint64_t unit = round_unit();
  bool gains = true;
  // Fewer calls than the smallest pair of variables takes are left to the random points.
  constexpr std::uint64_t least_round = 4;
  while (gains && other_calls() + least_round <= others) {
    const auto wanted = static_cast<std::uint64_t>(tuning::rounds::growth *
                                                   static_cast<double>(grid_->grid().nodes()));
    const std::uint64_t left = std::min(others - other_calls(), budget_ - spent());
    std::uint64_t size = std::max(unit, (wanted + unit / 2) / unit * unit);
    const bool is_last = size + unit / 2 >= left;
    std::vector<double> nodes = grid_->next_nodes(is_last ? left : size);
    // One index may be larger than a round.
    while (nodes.empty() && !is_last && size < left)
      nodes = grid_->next_nodes(size = std::min(2 * size, left));
    const std::uint64_t count = nodes.size() / problem_.dim;
    gains = count > 0;
    std::uint64_t more = top_up(count);
    if (is_last) more = std::max(more, excess(least_random, random_.size()));
    if (gains)
      grid_->add(calls_.round("grid", std::move(nodes), grid_->reflections(), random_, more));
    if (is_last) break;
  }
  grow_random(least_random);
  return gains;
}

/// Whether the grid, grown until `other_calls` is `others`, is forecast to serve every watched
/// output better than giving all calls left to the random points.
bool Race::grid_promises(std::uint64_t others) {
  const double grid_gain = grid_->forecast_gain(excess(others, other_calls()));
  // Sobol' points gain about in proportion to their number.
  const double random_gain =
      static_cast<double>(random_.size()) / static_cast<double>(budget_ - other_calls());
  const double odds =
      shares_.odds *
      (grid_->grid().nodes() < share_of_budget(tuning::early_share) ? tuning::early_odds : 1);
  bool promises = true;
  double unexplained = 0;
  for (const std::size_t k : watched_outputs(problem_)) {
    const OutputVerdict& output = verdict_->outputs()[k];
    const double forecast = output.grid->foreseen_error * grid_gain + output.grid->unforeseen_error;
    const auto rounding = static_cast<double>(verdict_->totals()[k].rounding_error);
    promises =
        promises && forecast <= std::max(odds * output.random.likely_error * random_gain, rounding);
    unexplained = std::max(unexplained, output.grid->unexplained);
  }
  grid_->set_unexplained(unexplained);
  return promises;
}

void Race::grow_random(std::uint64_t points) {
  if (points > random_.size())
    calls_.round("random points", {}, {}, random_, points - random_.size());
}

bool Race::judge() {
  if (verdict_ && calls_at_verdict_ == calls_.spent()) return true;
  if (calls_for_rays_ > 0) {
    const std::uint64_t count = std::exchange(calls_for_rays_, 0);
    rays_ = TailRays(problem_, random_, top_up(count), budget_, calls_);
  }
  verdict_ = std::make_unique<Verdict>(problem_, random_, earlier_, rays_, grid());
  calls_at_verdict_ = calls_.spent();
  return on_verdict_(*this);
}

}  // namespace mobiq
