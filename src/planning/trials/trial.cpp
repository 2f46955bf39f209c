#include "planning/trials/trial.hpp"

#include <algorithm>
#include <cmath>

#include "planning/tuning.hpp"
#include "statistics/replicates.hpp"
#include "surrogates/polynomials.hpp"

namespace mobiq {
namespace {

/// Plans with the inverse CDF converge at about the same rate, which one trial measures badly.
RatePrior rate_prior(const Problem& problem, const Design& design, double common_rate) {
  if (may_converge_fast(design))
    return {common_rate + tuning::score::fast_rate_gain, tuning::score::fast_rate_deviation,
            HUGE_VAL};
  const bool all_uniform = std::ranges::all_of(
      problem.weights, [](const Weight& weight) { return weight.density().is_uniform(); });
  return {common_rate, tuning::score::shared_rate_deviation,
          all_uniform ? tuning::score::steepest_uniform_rate : tuning::score::steepest_rate};
}

/// The time of a node over that of a node without rotation or control variate.
double relative_time(const Problem& problem, double further_cost) {
  return 1 + further_cost / node_cost(problem);
}

/// The error of one replicate that would meet the tolerance.
long double allowed_error(const Pilot& pilot, const Trial& trial, std::size_t k) {
  const Problem& problem = pilot.problem();
  long double modulus = std::abs(trial.outcomes[k].forecast.estimate);
  for (std::size_t j = 0; j < trial.outcomes.size(); ++j) {
    if (problem.other_part(pilot.watched()[k]) == pilot.watched()[j])
      modulus = std::hypot(modulus, trial.outcomes[j].forecast.estimate);
  }
  const long double half_width =
      std::max<long double>(problem.abs_tol / total_mass(problem), problem.rel_tol * modulus);
  return half_width * std::sqrt(problem.replicates) /
         student_factor(problem.confidence, problem.replicates);
}

bool weights_sum_to_one(const Trial& trial) {
  Tally all;
  for (const Tally& block : trial.blocks) all.weights += block.weights;
  return std::abs(all.weights.sum.value() / trial.points - 1) < tuning::score::weights_near_one;
}

TermSums sums_of(const Trial& trial, std::size_t output) {
  TermSums all;
  for (const Tally& block : trial.blocks) all += block.outputs[output];
  return all;
}

/// A trial that saw one value of an output, where others saw several, has no scatter only because
/// it missed something. It gets twice the largest error.
void charge_for_misses(std::list<Trial>& trials, std::size_t output) {
  const auto varies = [&](const Trial& trial) {
    const TermSums sums = sums_of(trial, output);
    return sums.high > sums.low;
  };
  if (std::ranges::none_of(trials, varies)) return;
  long double largest_error = 0;
  for (const Trial& trial : trials)
    largest_error = std::max(largest_error, trial.outcomes[output].error);
  for (Trial& trial : trials) {
    if (!varies(trial)) trial.outcomes[output].error = 2 * largest_error;
  }
}

/// The root mean square of the errors over `references`, which the worst output dominates.
double combined_bits(const std::vector<Trial::Outcome>& outcomes,
                     const std::vector<long double>& references) {
  long double sum = std::numeric_limits<long double>::min();
  for (std::size_t k = 0; k < outcomes.size(); ++k) {
    if (references[k] > 0) sum += std::pow(outcomes[k].error / references[k], 2);
  }
  return static_cast<double>(std::log2(sum / outcomes.size()) / 2);
}

/// `rates` are those of the first trial, for each watched output.
Trial::Outcome outcome_of(const Pilot& pilot, const std::vector<double>& rates, const Trial& trial,
                          std::size_t sum, bool normalise) {
  const std::size_t outputs = pilot.watched().size();
  const ControlVariate& control = trial.scheme.plan.control_variate;
  const Forecast ahead = forecast(trial.blocks, sum, normalise, trial.points, pilot.target_points(),
                                  rate_prior(pilot.problem(), trial.design, rates[sum % outputs]));
  const Trial::Unseen& unseen = trial.unseen[normalise][sum];
  const bool controlled = sum < outputs && !control.terms.empty() &&
                          !control.coefficients[pilot.watched()[sum]].empty();
  // A bias counts as much as the scatter of one replicate that would widen the interval as far.
  const std::vector<double>& end_errors = trial.scheme.plan.end_errors;
  const double bias = end_errors.empty() ? 0 : end_errors[sum % outputs];
  const double for_bias = bias * std::sqrt(pilot.problem().replicates) / 2;
  return {ahead, unseen, controlled, ahead.error + unseen.by_replicate + for_bias};
}

std::vector<Trial::Outcome> outcomes_of(const Pilot& pilot, const std::vector<double>& rates,
                                        const Trial& trial, bool normalise) {
  const Problem& problem = pilot.problem();
  const std::size_t outputs = pilot.watched().size();
  const ControlVariate& control = trial.scheme.plan.control_variate;
  const double needed_gain =
      tuning::control::needed_gain * relative_time(problem, control_cost(control));
  std::vector<Trial::Outcome> outcomes;
  for (std::size_t k = 0; k < outputs; ++k) {
    outcomes.push_back(outcome_of(pilot, rates, trial, k, normalise));
    if (!outcomes[k].controlled || problem.control_variate == Use::on) continue;
    const Trial::Outcome without = outcome_of(pilot, rates, trial, outputs + k, normalise);
    if (without.error < needed_gain * outcomes[k].error) outcomes[k] = without;
  }
  return outcomes;
}

/// Sums the parts from the largest terms down, keeping the sizes at which the sum has grown.
std::vector<LargeTerms> large_terms_of(const Trial::Outcome& outcome) {
  // Finer steps would only lengthen the plan.
  constexpr double least_growth = 1.25;
  std::vector<LargeTerms> kept;
  double part = 0;
  const auto& by_size = outcome.unseen.by_size;
  for (auto at = by_size.rbegin(); at != by_size.rend(); ++at) {
    const double size = std::ldexp(1.0, at->first);
    // Every run has a term as large as the mean of them all.
    if (size < outcome.forecast.magnitude) break;
    part = std::min(part + at->second, 1e300);
    if (part > (kept.empty() ? outcome.forecast.rounding : least_growth * kept.back().part))
      kept.push_back({size, part});
  }
  return kept;
}

}  // namespace

bool may_converge_fast(const Design& design) {
  return design.net_order == 0 && is_all_mobius(design);
}

void score_trials(const Pilot& pilot, std::list<Trial>& trials) {
  const Problem& problem = pilot.problem();
  const std::size_t outputs = pilot.watched().size();
  const Trial& standard = trials.front();
  std::vector<double> rates;
  for (std::size_t k = 0; k < outputs; ++k) {
    const std::size_t sum = standard.scheme.also_uncontrolled ? outputs + k : k;
    rates.push_back(forecast(standard.blocks, sum, standard.scheme.plan.normalise, standard.points,
                             standard.points,
                             {tuning::score::usual_rate, tuning::score::usual_rate_deviation})
                        .rate);
  }
  for (Trial& trial : trials) {
    trial.normalise = trial.scheme.plan.normalise;
    trial.outcomes = outcomes_of(pilot, rates, trial, trial.normalise);
    if (problem.integrable() && is_weighted(trial.scheme.plan, problem) &&
        weights_sum_to_one(trial)) {
      std::vector<long double> errors;
      for (const auto& outcome : trial.outcomes) errors.push_back(outcome.error);
      auto other = outcomes_of(pilot, rates, trial, !trial.normalise);
      if (combined_bits(other, errors) < -(trial.normalise ? tuning::score::bits_not_to_normalise
                                                           : tuning::score::bits_to_normalise)) {
        trial.normalise = !trial.normalise;
        trial.outcomes = std::move(other);
      }
    }
  }

  std::vector<long double> references;
  for (std::size_t k = 0; k < outputs; ++k) {
    charge_for_misses(trials, k);
    const Trial::Outcome& first = standard.outcomes[k];
    // The standard design's error is taken without its control variate, which may leave only
    // rounding.
    const long double usual =
        first.controlled ? outcome_of(pilot, rates, standard, outputs + k, standard.normalise).error
                         : first.error;
    references.push_back(
        problem.has_tolerance()
            ? std::max(allowed_error(pilot, standard, k),
                       tuning::score::least_reference_share * usual)
            : std::max(usual, tuning::score::rounding_errors * first.forecast.rounding));
  }
  for (Trial& trial : trials) {
    const Plan& plan = trial.scheme.plan;
    const bool controlled = std::any_of(trial.outcomes.begin(), trial.outcomes.end(),
                                        [](const auto& o) { return o.controlled; });
    const double further_cost = tuning::rotation::cost_per_direction *
                                    static_cast<double>(plan.reflections.size() * problem.dim) +
                                (controlled ? control_cost(plan.control_variate) : 0);
    trial.doubt = 0;
    for (const auto& outcome : trial.outcomes) {
      if (outcome.error > outcome.forecast.rounding)
        trial.doubt = std::max(trial.doubt, outcome.forecast.doubt);
    }
    trial.score = combined_bits(trial.outcomes, references) +
                  std::log2(relative_time(problem, further_cost)) +
                  (&trial == &standard ? 0 : tuning::score::handicap);
  }
}

Plan winning_plan(const Pilot& pilot, const Trial& trial) {
  const Problem& problem = pilot.problem();
  Plan plan = plan_from_design(problem, trial.design);
  plan.normalise = trial.normalise;
  for (std::size_t k = 0; k < trial.outcomes.size(); ++k) {
    const Trial::Outcome& outcome = trial.outcomes[k];
    const std::size_t output = pilot.watched()[k];
    if (outcome.controlled) {
      const ControlVariate& fitted = trial.scheme.plan.control_variate;
      plan.control_variate.terms = fitted.terms;
      plan.control_variate.coefficients.resize(problem.outputs.size());
      plan.control_variate.coefficients[output] = fitted.coefficients[output];
    }
    if (outcome.unseen.by_run > outcome.forecast.error / std::sqrt(problem.replicates)) {
      plan.unseen.resize(problem.outputs.size());
      plan.unseen[output] = outcome.unseen.by_run;
    }
    if (auto terms = large_terms_of(outcome); !terms.empty()) {
      plan.large_terms.resize(problem.outputs.size());
      plan.large_terms[output] = std::move(terms);
    }
  }
  return plan;
}

std::uint64_t points_needed(const Pilot& pilot, const Trial& trial) {
  const Problem& problem = pilot.problem();
  long double factor = 0;
  for (std::size_t k = 0; k < trial.outcomes.size(); ++k) {
    const auto& [forecast, unseen, controlled, error] = trial.outcomes[k];
    const long double allowed = std::max(allowed_error(pilot, trial, k), forecast.rounding);
    factor =
        std::max(factor, allowed > 0 ? std::pow(error / allowed, 1 / forecast.rate) : HUGE_VALL);
  }
  return static_cast<std::uint64_t>(
      std::min<long double>(factor * pilot.target_points(), problem.points));
}

}  // namespace mobiq
