#include "methods/multilevel/assessment.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "methods/multilevel/rare_differences.hpp"

namespace mobiq {

Assessment::Assessment(const Problem& problem, std::span<const Series> levels)
    : problem_(problem),
      intervals_(problem),
      diagnosis_(diagnose(problem, levels[0].scheme().plan, levels[0].history())),
      coarsest_in_doubt_(!diagnosis_.doubts.empty()) {
  // An event that so many points a replicate all miss is put down to the level, not to chance.
  constexpr std::uint64_t points_to_find_an_event = 1 << 14;
  if (doubt_unseen_thresholds(levels[0].history().back()) &&
      levels[0].points() < points_to_find_an_event)
    coarsest_in_doubt_ = true;
  for (std::size_t k = 0; k < problem.outputs.size(); ++k) {
    Parts& added = parts_.emplace_back(parts_of(problem, levels, k));
    allow_for_skewness(added);
    allow_for_rare_differences(problem, levels, added);
    discretisations_.push_back(
        estimate_discretisation(added, problem.level_order, problem.extrapolation));
    totals_.push_back({sum_of(added), {}, mean_of_other_part(problem, levels, k)});
    totals_[k].method = "multilevel";
    totals_[k].discretisation_error = reported_discretisation_error(k);
    if (diagnosis_.doubts.empty() && diverges(k)) {
      diagnosis_.doubts.push_back(concat(
          in_quotes(problem.outputs[k]), " does not converge with the levels up to ",
          problem.levels[levels.size() - 1].name,
          ", so its discretisation error is not known. Allow a finer --mesh or more --levels, or "
          "check that it has a limit"));
    }
  }
  if (levels.size() == 2) {
    diagnosis_.remarks.emplace_back(
        "two levels show no rate of convergence, so the discretisation error rests on the guess "
        "that it halves with each level. Use three or more to have it measured");
  }
}

/// The extrapolated error is raised to min(spare, tolerance / 20), where spare is what the
/// quadrature leaves of the tolerance. It is raised to all of spare if the corrections show no rate
/// or the last rests on few terms. Neither makes a run miss its tolerance.
long double Assessment::reported_discretisation_error(std::size_t k) const {
  // The run added levels only until the tolerance was met, so a far smaller error is untested.
  constexpr long double most_gain_on_tolerance = 20;
  const Discretisation& found = discretisations_[k];
  const long double allowed = intervals_.allowed(totals_[k].modulus());
  const long double spare = just_within * (allowed - intervals_.factor() * totals_[k].std_error());
  const bool sure = found.converges && !is_thin(parts_[k].back());
  return std::max(found.error, sure ? std::min(spare, allowed / most_gain_on_tolerance) : spare);
}

/// A coarse level's bias can put all nodes on one side of a threshold. The next levels may then
/// agree with it, and say nothing of the limit. Returns whether it has added that doubt.
bool Assessment::doubt_unseen_thresholds(const Statistics& coarsest) {
  for (std::size_t k = 0; k < problem_.model_outputs(); ++k) {
    const TermSums& sums = coarsest.outputs[k].sums;
    if (sums.low != sums.high || (sums.low != 0 && sums.low != 1) || problem_.is_complex) continue;
    diagnosis_.doubts.insert(
        diagnosis_.doubts.begin(),
        concat(in_quotes(problem_.outputs[k]), " was ", sums.low, " at every node on ",
               problem_.levels[0].name,
               ". If it is a probability, that level may be too coarse for the event to depend "
               "on chance: start on a finer --coarsest-mesh or level, or drop --multilevel"));
    return true;
  }
  return false;
}

bool Assessment::diverges(std::size_t k) const {
  // Corrections this many times below the tolerance may be a solver's noise, which need not fall.
  constexpr long double tolerance_per_noise = 100;
  return !discretisations_[k].converges &&
         discretisations_[k].error > tolerance(k) / tolerance_per_noise;
}

long double Assessment::tolerance(std::size_t k) const {
  const long double allowed = intervals_.allowed(totals_[k].modulus());
  return intervals_.may_be_zero(totals_[k])
             ? std::max(allowed, intervals_.half_width(totals_[k]) / 2)
             : allowed;
}

bool Assessment::is_settled(std::size_t k) const {
  const Total& total = totals_[k];
  // On the finest level, ∫|f|ρ is at least that of level 0 less those of the corrections. That
  // bound can be 0 or less, so the integral is taken to shrink by no more than this.
  constexpr long double most_shrinkage = 100;
  long double size = total.magnitude;
  for (const OutputStatistics& part : std::span(parts_[k]).subspan(1)) size -= part.magnitude;
  size = std::max(size, total.magnitude / most_shrinkage);
  const bool zero =
      intervals_.may_be_zero(total) && intervals_.half_width(total) < intervals_.allowed(size);
  return zero || intervals_.at_rounding_limit(total) ||
         (intervals_.meets_tolerance(total) && !diverges(k));
}

}  // namespace mobiq
