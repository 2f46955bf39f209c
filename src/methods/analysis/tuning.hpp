// The constants that steer an analysis. All are heuristic, and were chosen with
// bench/beyond_the_mean.py and the calibration campaign.
#pragma once

#include <cstddef>
#include <cstdint>

namespace mobiq::tuning {

namespace analysis {
/// A run to a tolerance starts with so many calls, and doubles them. A search needs the second to
/// look for further regions, and a cheap model can afford the third.
inline constexpr std::uint64_t first_stage = 128, first_with_search = 512, first_if_cheap = 1 << 13;
/// It gives up on a statistic that is still doubted after so many, for a dear and a cheap model.
inline constexpr std::uint64_t patience = 1 << 14, patience_if_cheap = 1 << 18;
/// The plain points open a stage with this share of its calls, and at least so many.
inline constexpr double opening_share = 1.0 / 8;
inline constexpr std::uint64_t least_opening = 32;
/// A tail is aimed at if its probability is below the first, and below the second over the number
/// of tails. Plain points serve all tails at once, and do as well on a likelier one.
inline constexpr double most_aimed_probability = 0.1, most_aimed_in_all = 0.25;
/// An aim with fewer calls than this would take them from the plain points for nothing.
inline constexpr std::uint64_t least_aimed_calls = 80;
/// One with fewer than this does worse than a surrogate that leaves at most this share of the
/// variance after the opening.
inline constexpr std::uint64_t ample_aimed_calls = 320;
inline constexpr double most_left_without_aim = 0.05;
/// Variances and indices need a good surrogate, so the plain points then count as so many aims.
inline constexpr std::uint64_t aims_per_surrogate = 2;
/// Pick-freeze sampling needs so many base points for an interval of any use.
inline constexpr std::size_t least_pick_freeze = 64;
/// The multiply-adds that the fits of all outputs may take at one stage: a second, or four.
inline constexpr double fit_work = 4e9, fit_work_if_dear = 1.6e10;
/// A surrogate's tails are measured on so many points, with at most so many numbers, if those are
/// so many times the real points.
inline constexpr std::size_t dense_points = 1 << 17, dense_numbers = 1 << 23, least_dense_gain = 8;
}  // namespace analysis

namespace aim {
/// A search that has arrived stops at the first share of its calls, and any other at the second.
inline constexpr double share_if_arrived = 0.4, most_share = 0.7;
/// A round takes this share of the calls, within these sizes.
inline constexpr double round_share = 1.0 / 16;
inline constexpr std::size_t least_round = 24, most_round = 2048;
/// An aim is taken anew if its search has had less than this share of its calls, or if
/// its sample has less than the second share of effective points.
inline constexpr double least_searched_share = 1.0 / 16, least_effective_share = 0.02;
/// A search weighs at most so many points of one sample.
inline constexpr std::size_t most_pooled = 8192;
inline constexpr std::size_t most_components = 24;
}  // namespace aim

namespace region_search {
/// A region's next level leaves this share of its latest points, and at most so many.
inline constexpr double elite_share = 0.15;
inline constexpr std::size_t most_elite = 200, least_to_rank = 8;
/// A level that so large a share of the points have reached is a plateau.
inline constexpr double plateau_share = 0.6;
/// A region is settled once it has so many effective points at the goal, or has had so many rounds.
inline constexpr double settled_points = 30;
inline constexpr int most_rounds_at_goal = 3;
/// A round that lowers a region's probability by less than the first factor is slow, and the next
/// draws nearer. So many in a row that lower it by less than the second are a dead end.
inline constexpr double slow_fall = 4, least_fall = 1.3;
/// A slow region stays so while its common deviation is below this.
inline constexpr double narrow_scale = 0.6;
inline constexpr int most_stalls = 4;
/// A region is dropped below this share of those at the goal, or below this probability.
inline constexpr double negligible_share = 1e-3, least_probability = 1e-25;
/// Regions are one if the squared distance between their means is less.
inline constexpr double least_separation = 2;
/// The sweep for other regions takes this share of the calls. Its deviation puts a region as far as
/// the known ones at so many deviations, which 7% of its points pass, and stays within these.
inline constexpr double sweep_share = 0.08, sweep_distance = 1.5, narrowest_sweep = 1.5,
                        widest_sweep = 4;
/// A point belongs to a region if it has this share of its mean's length in that direction, or if
/// its weight as a draw from that region is below so many times the region's probability.
inline constexpr double covered_share = 0.6, covered_weight = 100;
/// A region from the sweep is only a guess if the squared error of its mean may be over this.
inline constexpr double most_noise = 12;
/// Of the final points, these shares come from the regions as fitted, from their copies that are as
/// wide as the weights, and from the sweep's distribution. The fitted ones are widened by the
/// factor.
inline constexpr double fitted_share = 0.5, wide_share = 7.0 / 16, sweep_final_share = 1.0 / 16,
                        widening = 1.5;
/// One normal for the whole tail takes up to this share first, and none if the regions raise the
/// mean log-likelihood of the tail's points by so much.
inline constexpr double most_whole_share = 0.8, decisive_gain = 0.7;
}  // namespace region_search

namespace posterior_search {
/// The likelihood's power rises as far as leaves this share of a round as effective points, and at
/// least so many for each variable.
inline constexpr double effective_share = 0.2, effective_per_variable = 2.5;
/// A round has at least so many points for each variable, if the calls allow it.
inline constexpr std::size_t points_per_variable = 12;
/// Otherwise it has at most so many until the search has arrived, since a narrow posterior takes
/// many.
inline constexpr std::size_t usual_round = 512;
/// A normal for a power so many times higher is tried, with this share beside the others' 1.
inline constexpr double least_leap = 3, leap_share = 1;
/// The final fit has at most so many components.
inline constexpr std::size_t most_overlapping = 8;
/// Once it has arrived, it goes on until it has used this share of its calls, or so many rounds.
inline constexpr double polishing_share = 0.2;
inline constexpr std::size_t most_polishing_rounds = 7;
/// This part of the points is shared evenly among the components, since a light one may be a tail
/// that matters, or the heavy mode under the next power.
inline constexpr double even_part = 0.5;
/// So many probes, of this deviation, look for a valley at least so deep in the log-likelihood.
/// They lead to points within so many squared deviations of a component, and two more for each
/// variable, and start at most so many descents.
inline constexpr std::size_t most_probes = 32, most_descents = 24;
/// The probes end after so many descents that have found nothing.
inline constexpr std::size_t most_vain_descents = 3;
inline constexpr double probe_scale = 1e-6, least_valley = 1, most_known_distance = 4;
/// On one hill a probe gains about half or more of the height from its start to the top. Less than
/// this share counts as a valley too, since a start may lie deeper than the pass.
inline constexpr double least_climb = 0.1;
/// A point is worth a probe if it is over so many squared deviations from every component, and yet
/// has less than this share of the fall that they predict.
inline constexpr double least_surprising_distance = 100, most_surprising_fall = 0.25;
/// A descent is given up if its top is likely to be so far below the known one, and so much further
/// for each variable, since it may be 100 times as wide in each.
inline constexpr double least_lead = 15, lead_per_variable = 4.6;
/// A component with fewer effective points than the first is fitted under the power that gives it
/// the second. It lags if the others' power is so many times as high.
inline constexpr double least_to_fit = 6, lagging_points = 10, least_lag = 4;
/// It is dropped below the first share, and the search waits for it above the second.
inline constexpr double negligible_share = 1e-6, most_lagging_share = 1e-4;
/// The points come from the components, widened by the first factor, from copies that are widened
/// by the second, and in the end from the prior too, which bounds the weights.
inline constexpr double widening = 1.25, safe_widening = 3;
inline constexpr double safe_share = 3.0 / 16, prior_share = 1.0 / 16;
}  // namespace posterior_search

}  // namespace mobiq::tuning
