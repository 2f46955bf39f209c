#include "statistics/error_bar/intervals.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "statistics/error_bar/chance.hpp"

namespace mobiq {
namespace {

/// A run to a tolerance looks for narrow features until it has used a tenth of a second by the
/// model's stated cost, within these limits on its nodes.
constexpr double unnoticed_work = 1e9, fewest_search_nodes = 0x1p13, most_search_nodes = 0x1p19;

long double unseen_error(const Total& total, std::uint64_t nodes) {
  return rule_of_three * total.magnitude / nodes;
}

}  // namespace

long double Total::modulus() const { return std::hypot(mean, other_part.value_or(0)); }

Intervals::Intervals(const Problem& problem)
    : problem_(problem),
      factor_(problem.replicates > 1 ? student_factor(problem.confidence, problem.replicates) : 0),
      mass_(total_mass(problem)) {}

long double Intervals::half_width(const Total& total) const {
  return factor_ * total.std_error() + total.discretisation_error.value_or(0);
}

long double Intervals::allowed(long double integral) const {
  return std::max<long double>(problem_.abs_tol / mass_, problem_.rel_tol * std::abs(integral));
}

bool Intervals::meets_tolerance(const Total& total) const {
  return half_width(total) <= allowed(total.modulus());
}

bool Intervals::at_rounding_limit(const Total& total) const {
  return total.sampling_error < total.lasting_error() &&
         factor_ * total.lasting_error() > allowed(total.modulus());
}

bool Intervals::has_looked_enough(const Total& total, std::uint64_t nodes) const {
  const double unnoticed = unnoticed_work / node_cost(problem_);
  // Without a pilot, only the run's own nodes can show that an integral diverges.
  constexpr double nodes_for_checks = 0x1p16;
  if (!problem_.has_pilot() && static_cast<double>(nodes) < std::min(unnoticed, nodes_for_checks))
    return false;
  const double affordable = std::clamp(unnoticed, fewest_search_nodes, most_search_nodes);
  return static_cast<double>(nodes) >= affordable ||
         unseen_error(total, nodes) <= allowed(total.modulus());
}

Total Intervals::with_limited_claim(Total total, std::uint64_t nodes) const {
  if (!problem_.has_tolerance()) return total;
  const long double wanted =
      std::min(unseen_error(total, nodes),
               just_within * allowed(total.modulus()) - total.discretisation_error.value_or(0));
  const long double shortfall = wanted / factor_ - total.std_error();
  if (shortfall <= 0) return total;
  // The sampling error is one side of the root of a sum of squares, which must grow by that much.
  const long double others = std::hypot(total.rounding_error, total.ratio_bias);
  const long double root = std::hypot(total.sampling_error, others) + shortfall;
  total.sampling_error = std::sqrt(root * root - others * others);
  return total;
}

bool Intervals::may_be_zero(const Total& total) const {
  return problem_.abs_tol == 0 && total.modulus() < 2 * half_width(total);
}

OutputEstimate Intervals::estimate(const std::string& name, const Total& total) const {
  OutputEstimate estimate{name, scaled(total.mean), {}, {}, {}};
  for (const long double value : total.replicates) estimate.replicates.push_back(scaled(value));
  if (total.discretisation_error)
    estimate.discretisation_error = scaled(*total.discretisation_error);
  estimate.method = total.method;
  if (total.grid_error) estimate.grid_error = scaled(*total.grid_error);
  // A part that was always 0 has the rounding error of the other part, unless that was 0 too.
  const bool seen = total.sums.largest > 0 || (total.other_part && total.rounding_error > 0);
  if (problem_.replicates > 1 && seen) {
    estimate.std_error = scaled(total.std_error());
    estimate.interval = {scaled(total.mean - half_width(total)),
                         scaled(total.mean + half_width(total))};
  }
  return estimate;
}

void Intervals::record(std::span<const Total> totals, std::uint64_t nodes,
                       const Diagnosis& diagnosis, Result& result) const {
  result.outputs.clear();
  for (std::size_t k = 0; k < totals.size(); ++k)
    result.outputs.push_back(estimate(problem_.outputs[k], with_limited_claim(totals[k], nodes)));
  result.history.push_back(static_cast<const Snapshot&>(result));
  result.warnings = diagnosis.doubts;
  result.warnings.insert(result.warnings.end(), diagnosis.remarks.begin(), diagnosis.remarks.end());
}

std::string Intervals::cause_of_miss(const Total& total, const Result& result) const {
  if (may_be_zero(total)) {
    return concat("its integral may be zero, which no relative tolerance can meet. Give --abs-tol",
                  problem_.budget > 0 ? ", or if it is not zero, a larger --budget" : "");
  }
  if (at_rounding_limit(total)) {
    if (total.digits_bound > std::max(total.rounding_error, total.end_bound)) {
      return concat("the model's values are rounded, by about ",
                    rounded_text(scaled(total.digits_bound), 2),
                    ". Have it compute and print more digits, or loosen the tolerance");
    }
    if (total.end_bound > total.rounding_error) {
      return "rounding keeps the nodes from coming closer to a singular end of a range. Shift the "
             "variable so that this end is at 0, or loosen the tolerance";
    }
    return "rounding error allows no better. Loosen the tolerance";
  }
  const long double discretisation = total.discretisation_error.value_or(0);
  if (discretisation > allowed(total.modulus()) / 2 &&
      result.levels.size() == problem_.levels.size()) {
    return concat("the finest level, ", problem_.levels.back().name, ", leaves an error of ",
                  rounded_text(scaled(discretisation), 2),
                  ". Run or resume with a finer --mesh or more --levels, or loosen the tolerance");
  }
  return concat("the points are used up. Run or resume with ", problem_.more_work());
}

void Intervals::conclude(std::span<const Total> totals, const Diagnosis& diagnosis,
                         Result& result) const {
  result.status = diagnosis.doubts.empty() ? Status::done : Status::unreliable;
  if (result.status != Status::done || !problem_.has_tolerance()) return;
  const auto missed = std::find_if(totals.begin(), totals.end(),
                                   [&](const Total& total) { return !meets_tolerance(total); });
  if (missed == totals.end()) return;
  result.status = Status::tolerance_not_met;
  result.warnings.push_back(concat(in_quotes(problem_.outputs[missed - totals.begin()]),
                                   " is known to ±", rounded_text(scaled(half_width(*missed)), 2),
                                   ", short of the tolerance: ", cause_of_miss(*missed, result)));
}

}  // namespace mobiq
