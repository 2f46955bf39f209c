// The constants that steer the planner's decisions. All are heuristic: they were chosen on the
// problems of bench/, and docs/figures.md says what removing each heuristic costs. A wrong choice
// costs accuracy, not honesty. The constants of a numerical method, such as the spacing of the
// steps toward an end, stand beside that method.
//
// n is the number of points of one replicate. A "share" is of the pilot's budget unless it says
// otherwise. A "bit" is a factor of 2 in an error. "Work" is in multiply-adds, as `Model::cost`
// states it; no time is ever measured.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace mobiq::tuning {

namespace pilot {
/// The run's evaluations over the pilot's, so that a useless pilot wastes a quarter at most.
inline constexpr std::uint64_t run_per_pilot = 3;
/// A larger pass tells little that is new.
inline constexpr std::uint64_t most_evaluations = std::uint64_t{1} << 24;
/// Keeps the coordinates of one sample within 32 MB.
inline constexpr std::size_t most_numbers = std::size_t{1} << 22;
/// The pilot watches this many leading outputs, and as many more spread over the rest.
inline constexpr std::size_t leading_outputs = 16;
/// With a tolerance, the first pass plans for a run of this much work, in units of `Model::cost`.
/// That is half a millisecond, so that a cheap model is looked at more closely for free.
inline constexpr double first_work = 5e6;
/// Limits on that run's evaluations and n. A smaller one would leave no budget for trials.
inline constexpr double least_first_evaluations = 4096, most_first_evaluations = 32768;
inline constexpr std::uint64_t least_first_points = 128;
/// A further pass plans for up to this many times the n, and only if the run needs that many.
inline constexpr std::uint64_t growth = 8;
}  // namespace pilot

namespace maps {
/// The Möbius scale c of a normal variable, in deviations, if `mobius` coordinates have the map. A
/// wide map resolves the tails. A narrow one keeps the weights even, which matters more with each
/// further coordinate.
constexpr double normal_scale(std::size_t mobius) {
  return mobius <= 2 ? 3 : mobius <= 4 ? 2.25 : 1.5;
}
/// Without a pilot, the first Möbius coordinate needs an n of 5 + 3 binary digits, which is 2^7,
/// and each further one 3 more.
inline constexpr std::size_t bits_before_mobius = 5, bits_per_mobius = 3,
                             most_mobius_without_pilot = 4;
/// Widening a normal by σ multiplies the mean square of the weights by σ² / √(2σ² - 1). The product
/// over all widened variables stays below this.
inline constexpr double most_inflation = 1.7;
/// A normal that is widened by less than this gains nothing, and would still need weights.
inline constexpr double least_stretch = 0.08;
/// Widenings are rounded to multiples of 1 / this, so that nearly equal designs share one trial.
inline constexpr double stretch_steps = 64;
/// From this σ on, the weight falls to 0 at both faces, which makes the tent map needless.
inline constexpr double periodic_from = 1.25;
/// A map that is narrower than this share of the usual width resolves the weight's sum badly.
inline constexpr double narrow_width = 0.5;
}  // namespace maps

namespace importance {
/// The evaluations for it are budget / `divisor`. Half of a budget below twice `modest` goes there,
/// since the order of the variables is the best thing that few evaluations can buy.
inline constexpr std::uint64_t divisor = 8, modest = 256;
/// The base nodes from which variables are moved. More than 64 no longer change the order.
constexpr std::size_t most_bases(std::size_t dim) { return dim <= 16 ? 64 : 32; }
constexpr std::size_t least_bases(std::uint64_t evaluations) { return evaluations < 128 ? 2 : 4; }
/// Limits the size of the message that lists the groups.
inline constexpr std::uint64_t most_nodes_per_base = 4096;
/// Groups that matter are split into so many parts, in so many rounds: 4^5 covers 1,000 variables.
inline constexpr std::size_t parts_per_split = 4;
inline constexpr int splitting_rounds = 5;
}  // namespace importance

namespace scale {
/// The share of each of the ten or more samples that search for the scale, and limits on its size.
/// A smaller sample is raised to the least.
inline constexpr double sample_share = 1. / 64;
inline constexpr std::size_t least_sample = 32, most_sample = 1 << 12;
}  // namespace scale

namespace ends {
/// The evaluations for them are budget / `divisor`, or up to a quarter of a small budget. A
/// singular end costs the run most of its digits, so it gets `modest`, which pays for both ends of
/// two variables, out of any budget.
inline constexpr std::uint64_t divisor = 16, modest = 128;
}  // namespace ends

namespace tails {
/// The share of the first sample, and limits on its size. Below the least, the search is left out.
inline constexpr double sample_share = 1. / 16;
inline constexpr std::size_t least_sample = 32, most_sample = 1 << 14;
/// The Möbius coordinates that a sample of this size bears, if they are all that there are.
constexpr std::size_t mobius_in_sample(std::size_t size) { return size >= 2048 ? 6 : 3; }
/// With no more Möbius coordinates than this, a lattice has more even weights than a net.
inline constexpr std::size_t most_mobius_on_lattice = 4;
/// Each further sample is a quarter of the first, but no smaller than this if the first is not.
inline constexpr std::size_t step_divisor = 4, least_step = 128;
inline constexpr int most_steps = 10;
/// The search ends when one node in 32 is effective, within these limits. Deciles from 50 effective
/// nodes are good to a fifth of a deviation.
inline constexpr double nodes_per_effective = 32, least_effective = 8, most_effective = 50;
/// Fewer effective nodes than this give no width at all, so their masses are always tempered.
inline constexpr double effective_for_a_width = 3;
/// One step may narrow a map by the factor 1 / (this × √(effective nodes)) at most.
inline constexpr double fastest_narrowing = 4;
/// A variable is recentred if the mass has moved by this share of the weight's width, or if its
/// width is below `maps::narrow_width` or above `wide` times the weight's.
inline constexpr double least_move = 0.3, wide = 2.5;
/// A normal variable without the Möbius map must also have moved by so many standard errors.
inline constexpr double standard_errors = 2.5;
/// If this share of the weight's own nodes would be effective, the mass needs no search.
inline constexpr double fair_share = 1. / 32;
}  // namespace tails

namespace rotation {
/// The evaluations for gradients are budget / this.
inline constexpr std::uint64_t gradient_divisor = 10;
/// Central differences cost twice as much, so they are used only if that leaves so many gradients.
inline constexpr std::size_t least_gradients = 4;
/// Gradients of one output, and of all. The decomposition takes their square times d.
constexpr std::size_t most_gradients(std::size_t dim) { return dim > 200 ? 16 : 32; }
inline constexpr std::size_t most_rows = 128;
/// Each direction costs 3 d operations at every node, and further ones than this explain little.
inline constexpr std::size_t most_directions = 8;
inline constexpr double cost_per_direction = 3;
/// A gradient counts at most this many times the upper quartile, since it may cross a jump.
inline constexpr double longest_gradient = 2;
/// A linear trend is taken to miss this share of the importance, which lies in higher terms.
inline constexpr double missed_by_trend = 0.1;
/// Limits on `RotatedBasis::remainder`: for a rotation to be tried, and to be preferred if there is
/// no screening round.
inline constexpr double promising = 0.4, clear = 0.1;
}  // namespace rotation

namespace control {
/// Fitting may take the run's work over this, in nodes times terms, within these limits. At most
/// eight ranks share it, while the others wait.
inline constexpr double run_per_fit = 500, least_work = 2e4, most_work = 1e8;
/// The share of its sample, and limits on that sample's size. Below the least, nothing is fitted.
inline constexpr double sample_share = 0.2;
inline constexpr std::size_t least_sample = 16, usual_sample = 256, most_sample = 1 << 15;
/// The nodes for each term that the sample is sized for, and the fewest that a stable fit needs.
inline constexpr std::size_t nodes_per_term = 16, least_nodes_per_term = 6;
/// The sample's normals are widened by this, so that the fit sees the tails.
inline constexpr double sample_stretch = 0.4;
/// The fit holds back one node in so many, to judge each round of new terms.
inline constexpr std::size_t held_back_divisor = 4;
/// It stops after so many rounds, or after so many in a row that were not `progress`.
inline constexpr int most_rounds = 16, most_idle_rounds = 2;
/// Ratios of squared errors on the held-back nodes: of a round to the best so far, for the search
/// to go on and for its terms to be kept; and of the whole fit to a constant, for it to be used.
inline constexpr double progress = 0.8, improvement = 0.95, worth_using = 0.6;
/// A term is dropped if its square is below so many variances of a coefficient.
inline constexpr double negligible_variances = 5;
/// A candidate joins if its squared correlation is over 2 + 1.4 ln(candidates) variances, which the
/// largest of so many seldom reaches by noise.
inline constexpr double base_threshold = 2, threshold_per_log = 1.4;
/// In the trials, a control variate must lower the error by this factor, beyond its cost in time.
inline constexpr double needed_gain = 1.4;
}  // namespace control

namespace candidates {
/// A share of the importance that may be no more than the error of a gradient.
inline constexpr double negligible_share = 1e-10;
/// An all-Möbius lattice overtakes the others at about n = 2^(2.5 k) in k variables.
inline constexpr double bits_per_mobius = 2.5;
/// The leading normal is drawn 1 + this times as wide as its weight.
inline constexpr double usual_stretch = 0.5;
/// On a net, the Möbius map of a heavy-tailed weight is tried at this share of its usual width.
inline constexpr double width_on_a_net = 0.6;
/// From this n on, such weights are tried with three Möbius coordinates, and below it with one.
inline constexpr std::uint64_t points_for_three_mobius = 1 << 13;
/// The factors by which the leading design's width, or its stretch, is varied.
inline constexpr std::array width_variations{0.7, 1.4};
inline constexpr double stretch_variation = 1.6;
/// Without trials, a function of one variable gets the Möbius lattice from this n on.
inline constexpr std::uint64_t points_for_one_mobius = 64;
}  // namespace candidates

namespace trials {
/// A trial's points come in this many blocks, whose differences give the forecast.
inline constexpr std::size_t blocks = 32;
/// Two points in each block.
inline constexpr std::uint64_t least_points = 2 * blocks;
/// The screening round takes this share of what is left and n / 8 points a design, and is held only
/// if that is `least_screening_points` or more. So many of its best designs go on.
inline constexpr double screening_share = 0.35;
inline constexpr std::uint64_t screening_divisor = 8, least_screening_points = 1024;
inline constexpr std::size_t finalists = 3;
/// The final starts with this share of what is left and n / 4 points a design, or `usual_points` if
/// that is more. Designs join it only while each would still get n / 4 or `ample_points`.
inline constexpr double final_share = 0.7;
inline constexpr std::uint64_t final_divisor = 4, usual_points = 256, ample_points = 1024;
/// A control variate is fitted only if this much is left for the trials that must confirm it.
inline constexpr std::uint64_t evaluations_to_confirm = 16 * least_points;
/// A trial goes on if its score is within so many deviations of the leader's; so many at most do.
inline constexpr double deviations_to_go_on = 1.5;
inline constexpr std::size_t most_contenders = 4;
/// Below this many points, the Möbius map's own weights hide its rate of convergence.
inline constexpr std::uint64_t resolving_points = 4096;
/// A run is taken to miss what so many times its nodes would: 3 is the 95% limit for no hit.
inline constexpr double hits_to_be_sure = 3;
}  // namespace trials

namespace score {
/// The best of several noisy forecasts looks better than it is, so a design must lead the standard
/// one by so many bits.
inline constexpr double handicap = 0.85;
/// Priors on the rate r in error ~ n^-r. The standard design's is typical of Sobol' points in many
/// variables. Other designs with the inverse CDF share its measured rate closely, and an all-Möbius
/// lattice may be much faster.
inline constexpr double usual_rate = 0.85, usual_rate_deviation = 0.2;
inline constexpr double shared_rate_deviation = 0.12;
inline constexpr double fast_rate_gain = 0.5, fast_rate_deviation = 0.5;
/// A steeper fall in one doubling is luck. Uniform weights reach the second order with the tent
/// map.
inline constexpr double steepest_rate = 1.75, steepest_uniform_rate = 2.5;
/// Normalisation may be switched only if the weights' mean is this near to 1, and must then gain so
/// many bits. Switching it off needs more, since normalised sums integrate a constant exactly even
/// where no node goes.
inline constexpr double weights_near_one = 0.1, bits_to_normalise = 1, bits_not_to_normalise = 2;
/// An output's error is measured against at least this share of the standard design's, and at least
/// so many rounding errors, so that no hopeless or finished output outweighs the others.
inline constexpr long double least_reference_share = 1e-3L, rounding_errors = 100;
}  // namespace score

namespace lattice {
/// A search for a lattice is not worth it below this n, and would hold up all ranks for over ten
/// seconds past this much work, in units of `Model::cost`.
inline constexpr std::uint64_t least_points = 256;
inline constexpr double most_work = 1e11;
/// The search's work for each point and variable, and the multiple of the run's work that it may
/// take. At smoothness 2 it gains up to a digit, and at smoothness 1 little.
constexpr double search_cost(unsigned smoothness) { return smoothness == 1 ? 300 : 1500; }
constexpr double affordable(unsigned smoothness) { return smoothness == 1 ? 0.1 : 2; }
/// The search assumes one derivative of the periodic integrand, or two if all variables that matter
/// have the Möbius map and there are at most this many.
inline constexpr std::size_t most_smooth_dim = 8;
/// Limits on the product weight of a variable with the inverse CDF, where a Möbius variable's is 1.
inline constexpr double least_weight = 1e-8, most_weight = 0.5;
/// The built-in lattice is embedded and serves any n, so a new one must beat its worst-case error
/// by this factor.
inline constexpr double needed_gain = 1.3;
}  // namespace lattice

namespace transect {
/// The trials leave it budget / `divisor`, since a larger share would cost them a round. `modest`
/// pays for a line of 50 points and three closer looks, and may take a third of a small budget.
inline constexpr std::uint64_t divisor = 32, modest = 100;
/// With more Möbius coordinates the weights spread a jump's errors out, and the scatter shows it.
inline constexpr std::size_t skipped_past_mobius = 2;
}  // namespace transect

}  // namespace mobiq::tuning
