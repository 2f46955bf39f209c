#include "methods/multilevel/refinement.hpp"

#include <algorithm>
#include <cmath>

#include "methods/multilevel/allocation.hpp"
#include "methods/multilevel/rare_differences.hpp"

namespace mobiq {
namespace {

/// The share of the tolerance past which the discretisation leaves too little for the quadrature.
constexpr long double most_for_discretisation = 0.9;
/// `allocate` assumes a rate, which is trusted for so many doublings in one step.
constexpr std::size_t most_doublings_at_once = 3;
/// Before a run ends, each level gets this share of the costliest one's work, which adds little.
constexpr double least_share_of_work = 1.0 / 8;
/// The first corrections set the rate that is assumed for finer ones, and they are cheap.
constexpr std::size_t rate_setting_levels = 2;
/// More points are spent on a discretisation error only if they may divide it by this.
constexpr long double worthwhile_fall = 1.2L;

/// The rules of `refine`. Each returns whether it has asked the hierarchy for anything.
class Refinement {
 public:
  Refinement(const Assessment& assessment, LevelHierarchy& hierarchy)
      : assessment_(assessment), intervals_(assessment.intervals()), hierarchy_(hierarchy) {}

  bool choose_next_step() {
    if (assessment_.coarsest_in_doubt()) return hierarchy_.double_points(0);
    std::vector<std::size_t> open;
    for (std::size_t k = 0; k < assessment_.totals().size(); ++k) {
      if (!assessment_.is_settled(k)) open.push_back(k);
    }
    if (open.empty()) return look_for_narrow_features() || look_for_rare_differences();
    for (const std::size_t k : open) {
      if (look_for_a_difference(k) || lower_discretisation_error(k)) return true;
    }
    return lower_sampling_errors(open);
  }

 private:
  bool has_fewer_points_than_coarsest(std::size_t level) const {
    return hierarchy_.levels()[level].points() < hierarchy_.levels()[0].points();
  }

  /// Gives level 0 the points that a run without levels needs before it may stop.
  bool look_for_narrow_features() {
    const std::uint64_t nodes = hierarchy_.levels()[0].history().back().nodes;
    const auto is_checked = [&](const Total& total) {
      return intervals_.at_rounding_limit(total) || intervals_.has_looked_enough(total, nodes);
    };
    return (assessment_.diagnosis().undecided ||
            !std::ranges::all_of(assessment_.totals(), is_checked)) &&
           hierarchy_.double_points(0);
  }

  /// Until the first two levels have differed often enough, finer ones can tell nothing.
  bool look_for_a_difference(std::size_t k) {
    return is_thin(assessment_.parts()[k][1]) && has_fewer_points_than_coarsest(1) &&
           hierarchy_.double_points(1);
  }

  /// A level whose few points happen to agree would never be given more. So each level gets a share
  /// of the costliest one's work, and a thin one that sets the rate gets as much as that one.
  bool look_for_rare_differences() {
    double most_work = 0;
    for (std::size_t l = 0; l < hierarchy_.size(); ++l)
      most_work = std::max(most_work, hierarchy_.cost_of_doubling(l));
    bool more = false;
    for (std::size_t l = 1; l < hierarchy_.size(); ++l) {
      const auto is_thin_here = [&](const Parts& parts) { return is_thin(parts[l]); };
      const bool thin =
          l <= rate_setting_levels && std::ranges::any_of(assessment_.parts(), is_thin_here);
      if (has_fewer_points_than_coarsest(l) &&
          hierarchy_.cost_of_doubling(l) < (thin ? 1 : least_share_of_work) * most_work)
        more = hierarchy_.double_points(l) || more;
    }
    return more;
  }

  /// An error that is too large gets a further level, or more points if it may be only noise.
  bool lower_discretisation_error(std::size_t k) {
    const Discretisation& found = assessment_.discretisation(k);
    const long double most = most_for_discretisation * assessment_.tolerance(k);
    if (found.error <= most && !assessment_.diverges(k)) return false;
    // The rate is as much in doubt as the noisier of the last two corrections.
    const Parts& parts = assessment_.parts()[k];
    const std::size_t last = hierarchy_.size() - 1;
    const long double noise_before = last > 1 ? parts[last - 1].sampling_error * found.ratio : 0;
    const std::size_t noisier = noise_before > parts[last].sampling_error ? last - 1 : last;
    const bool may_be_noise = found.least < most && found.least < found.error / worthwhile_fall;
    const bool cheaper = !hierarchy_.can_grow() ||
                         hierarchy_.cost_of_doubling(noisier) < hierarchy_.cost_of_growing();
    return (may_be_noise && cheaper && hierarchy_.double_points(noisier)) || hierarchy_.grow();
  }

  bool lower_sampling_errors(const std::vector<std::size_t>& open) {
    const Allocation here = allocation(open, false);
    if (hierarchy_.can_grow() &&
        allocation(open, true).cost + hierarchy_.cost_of_growing() < here.cost)
      return hierarchy_.grow();
    for (std::size_t l = 0; l < hierarchy_.size(); ++l) {
      // The last of several doublings is the costliest, so it waits until it is known to be needed.
      const std::size_t wanted = here.doublings[l];
      hierarchy_.double_points(l,
                               wanted < 2 ? wanted : std::min(wanted - 1, most_doublings_at_once));
    }
    return here.cost > 0;
  }

  /// The doublings that the `open` outputs need, with the discretisation error as it is or as it
  /// would be after a further level.
  Allocation allocation(const std::vector<std::size_t>& open, bool with_further_level) const {
    std::vector<LevelState> states;
    for (std::size_t l = 0; l < hierarchy_.size(); ++l) {
      states.push_back({hierarchy_.cost_of_doubling(l), hierarchy_.doublings_left(l), {}});
      for (const std::size_t k : open) {
        const OutputStatistics& part = assessment_.parts()[k][l];
        states[l].variances.push_back(
            std::pow(std::hypot(part.sampling_error, part.ratio_bias), 2));
      }
    }
    std::vector<long double> allowed;
    for (const std::size_t k : open) {
      const Discretisation& found = assessment_.discretisation(k);
      const long double error = found.error * (with_further_level ? found.ratio : 1);
      const long double tolerance = assessment_.tolerance(k);
      // Where discretisation or rounding rules the tolerance out, the aim is half of that error.
      const long double left =
          error <= most_for_discretisation * tolerance ? tolerance - error : error / 2;
      const long double rounding = assessment_.totals()[k].lasting_error();
      allowed.push_back(std::max(std::pow(left / intervals_.factor(), 2) - rounding * rounding,
                                 rounding * rounding / 4));
    }
    return allocate(std::move(states), allowed);
  }

  const Assessment& assessment_;
  const Intervals& intervals_;
  LevelHierarchy& hierarchy_;
};

}  // namespace

bool refine(const Assessment& assessment, LevelHierarchy& hierarchy) {
  return Refinement(assessment, hierarchy).choose_next_step();
}

}  // namespace mobiq
