// The constants that steer a run of few solves. All are heuristic, and were chosen with
// bench/few_solves.py and the calibration campaign. A "share" is of the stage's budget.
#pragma once

#include <cstddef>
#include <cstdint>

namespace mobiq::tuning {

namespace stages {
/// A run to a tolerance starts with a budget of so many calls, and doubles it.
inline constexpr std::uint64_t first = 128;
/// It goes to the planner after `last` calls, since the planner's maps then pay, unless it has a
/// budget of at most `planner_room` times that.
inline constexpr std::uint64_t last = 1 << 14, planner_room = 4;
/// From so many calls on it goes there at once if an error that falls like the calls to this power
/// would miss the tolerance.
inline constexpr std::uint64_t least_for_forecast = 1 << 11;
inline constexpr double highest_rate = 3;
/// It looks at random points for this much work, a second, before it may claim a tolerance that
/// they are too few to check; and at no fewer than `least_search` or more than `most_search`.
inline constexpr double search_work = 1e10, least_search = 128, most_search = 8192;
/// The planner needs so many calls to do better on an output that fails the checks, and so many to
/// find an event that no point has hit.
inline constexpr std::uint64_t least_for_planner = 2000, least_for_search = 500;
}  // namespace stages

namespace rounds {
/// Rounds are multiples of this many calls, to keep as many ranks busy, unless that would make
/// fewer than `least_count` of them.
inline constexpr std::uint64_t unit = 64, least_count = 12;
/// A round adds about this share to the grid. Smaller rounds adapt better, and leave ranks idle.
inline constexpr double growth = 0.4;
}  // namespace rounds

/// How a stage's budget is shared between the grid and the random points.
struct Shares {
  /// The grid starts only if its axes take at most this.
  double most_for_axes;
  /// The random points that every verdict on the grid rests on, and those that it leaves at the
  /// end.
  double first_random, last_random;
  std::uint64_t least_random;
  /// The grid goes on while its forecast error is below the random points' times this.
  double odds;
  /// How much it values a better expansion, which narrows an interval of random points.
  double norm_weight;
};
/// By default a grid must win clearly, since what it takes widens the interval.
inline constexpr Shares by_default{0.25, 0.125, 0.1875, 16, 1, 0.3};
inline constexpr Shares if_smooth{0.85, 0.03, 0.03, 8, 20, 0.01};
/// The grid is judged when it has this share, and at each doubling. One that is dropped at once
/// costs Sobol' points about a factor of 1.4.
inline constexpr double trial_share = 1.0 / 16;
/// A grid whose own nodes are less than this share has shown little, and doubling it costs the
/// random points little, so its odds are so many times better.
inline constexpr double early_share = 1.0 / 12, early_odds = 10;
/// The random points start again in order of importance only while they have at most this share.
inline constexpr double most_for_restart = 1.0 / 8;
/// With more variables than this, the random points start again in order of importance, since
/// Sobol' points are most even in their first coordinates.
inline constexpr std::size_t most_unordered = 16;

namespace turning {
/// Gradients, and the test of their directions, may each take this share.
inline constexpr double share = 0.1;
inline constexpr std::size_t most_gradients = 4, tested_points = 8;
/// A direction is kept if it has this share of the first one's squared gradient.
inline constexpr double least_energy = 1e-4;
/// A rotation is used if its directions leave at most this share of what as many variables leave.
inline constexpr double most_remainder = 0.1;
}  // namespace turning

namespace rays {
/// They take four calls for each watched output that this share pays for, and for one at least.
inline constexpr double share = 1.0 / 32;
/// The probability beyond a near node is the first over the budget. A far node is at 5 to 7
/// deviations of a normal, and no variable goes past `least_tail`.
inline constexpr double near_tail_times_budget = 0.01, far_over_near = 1e-4, least_tail = 1e-12;
/// A residual that grows so many times from the random points to a far node shows a kink between
/// them. Of the smooth families, only products of 50 variables grew as fast.
inline constexpr double most_smooth_growth = 1e9;
/// It is a jump if the near node has the first share of it. Past a kink it rises evenly, so its
/// mean beyond the points is about a tenth. The second share allows for a ray at a slant.
inline constexpr double near_share_of_jump = 0.9, mean_share_past_kink = 0.25;
/// They pass the extremes of at most so many points.
inline constexpr std::size_t most_points = 256;
/// The variance is infinite from an index of 1/2. In several variables a ray gives the index only
/// roughly, and decides nothing between the last two.
inline constexpr double heavy_if_exact = 0.48;
inline constexpr double light_index = 0.4;
inline constexpr double heavy_index = 0.7;
/// Largest values whose Hill index is below the first are the top of a bounded peak. Above the
/// second they are a pole between the rays, or a peak that is not resolved.
inline constexpr double flat_top = 0.3, steep_top = 0.8;
}  // namespace rays

namespace residuals {
/// The multiply-adds that the cross-fits of all outputs may take at one step: about a second.
inline constexpr double work = 4e9;
/// For a cheap model and no budget, they may take this share of what its calls have taken.
inline constexpr double work_per_call_work = 0.25;
/// A fit with fewer than so many is not worth starting.
inline constexpr double least_work = 1e6;
/// A control variate is used if it lowers the blocks' scatter to this share.
inline constexpr double most_scatter = 0.7;
/// The folds' polynomials differ at random. The mean of all of them has less of that noise, and a
/// bias from having seen the points. The estimate goes this far toward it.
inline constexpr double pooled_share = 0.5;
/// The fit looks near so many of the grid's largest terms.
inline constexpr std::size_t most_hints = 1000;
/// Residuals within so many last bits of the values are rounding error.
inline constexpr double last_bits = 16;
/// The whole rule's error is about its blocks' scatter over the first, and at least the allowance
/// for a jump over the second.
inline constexpr double gain_of_whole_rule = 1.5, jump_errors_per_error = 8;
}  // namespace residuals

namespace verdict {
/// The grid's error is bounded by its latest surpluses plus this many times its forecast remainder.
inline constexpr double remainders_in_bound = 4;
/// The likely error is this share of the geometric mean of those two, since surpluses partly
/// cancel.
inline constexpr double likely_share = 0.4;
/// A residual of up to so many times the forecast norm is as expected.
inline constexpr double norm_margin = 3;
/// At a corner the missing terms add up, so it gets so many times that margin. Random fields of 100
/// terms were seen to need 4.
inline constexpr double corner_margin = 8;
/// A residual r beyond that, of an output with the deviation σ, is likely to put this times r² / σ
/// into the integral. Gauss rules have twice the order of the expansion if the model is smooth.
inline constexpr double integral_per_norm = 0.05;
/// So many likely errors of the random points are not held against the grid.
inline constexpr double likely_errors = 8;
/// The random points veto a grid that is farther off than its bound plus so many half widths.
inline constexpr double veto_half_widths = 2;
/// What a smooth model's large grid leaves is mostly in a few corners. With fewer random points
/// than this, it narrows their interval only as far as its own bound. Corner peaks failed with 15.
inline constexpr std::size_t least_to_undercut_bound = 32;
/// A grid whose bound is below this share of ∫|f|ρ has resolved tails that random points doubt.
inline constexpr double resolved_share = 1e-2;
/// It has not if the rays give them this index, since the integral may then diverge.
inline constexpr double most_resolved_tail = 0.85;
}  // namespace verdict

}  // namespace mobiq::tuning
