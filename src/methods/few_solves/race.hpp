// A sparse grid wins by many digits on a smooth model, and loses to random points on a rough one.
// Which it is shows only in the model's values, so the two race for the calls:
//
//  1. The grid gets its axes, if they are affordable, beside a few random points. They show which
//     variables matter, and whether a rotation helps.
//  2. The random points grow to an eighth of the budget, and the grid to a sixteenth. The grid then
//     doubles for as long as it is forecast to end with a smaller error than the random points
//     would with the same calls. Before the first such verdict, a few calls measure the tails; see
//     tail_rays.hpp.
//  3. The random points get the rest, and never less than the interval needs.
//
// The rounds depend on the job and the model's values alone.
#pragma once

#include <memory>

#include "methods/few_solves/tuning.hpp"
#include "methods/few_solves/verdict/verdict.hpp"

namespace mobiq {

class Race {
 public:
  /// `on_verdict` hears of each new verdict, and returns false to end the race.
  Race(const Problem& problem, Calls& calls, std::function<bool(const Race&)> on_verdict);

  /// Goes on until the calls so far are `budget`. It may be called again with a larger one. Returns
  /// false if `on_verdict` has ended it.
  bool spend(std::uint64_t budget);

  const Verdict& verdict() const { return *verdict_; }
  const RandomPoints& random() const { return random_; }
  /// Null if there is none.
  const AdaptiveGrid* grid() const { return grid_ && grid_->is_usable() ? &*grid_ : nullptr; }

 private:
  std::uint64_t share_of_budget(double share) const;
  std::uint64_t random_goal(double share) const;
  /// The calls so far, with those that are set aside for the rays.
  std::uint64_t spent() const { return calls_.spent() + calls_for_rays_; }
  /// The calls that have gone to anything but the present random points.
  std::uint64_t other_calls() const { return spent() - random_.size(); }
  std::uint64_t round_unit() const;
  std::uint64_t top_up(std::uint64_t calls) const;

  void start_grid();
  void compute_axes(std::uint64_t least_random, bool fill_round);
  std::uint64_t most_other_calls() const;
  bool run_grid();
  bool grow_grid(std::uint64_t others, std::uint64_t least_random);
  bool grid_promises(std::uint64_t others);
  void grow_random(std::uint64_t points);
  bool judge();

  const Problem& problem_;
  Calls& calls_;
  std::function<bool(const Race&)> on_verdict_;
  const tuning::Shares& shares_;
  std::uint64_t budget_ = 0;

  /// `earlier_` are the points from before the variables were ordered or rotated, if they were.
  RandomPoints random_, earlier_;
  std::optional<AdaptiveGrid> grid_;
  TailRays rays_;
  std::uint64_t calls_for_rays_ = 0;
  std::unique_ptr<Verdict> verdict_;
  std::uint64_t calls_at_verdict_ = 0;
};

}  // namespace mobiq
