#include "statistics/error_bar/diagnosis.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "rules/point_set.hpp"
#include "statistics/error_bar/chance.hpp"
#include "statistics/error_bar/tails.hpp"

namespace mobiq {
namespace {

std::string text(long double value) { return rounded_text(static_cast<double>(value)); }

/// Whether under min(20, nodes / 50) terms carry the sum.
bool rests_on_few(const TermSums& sums, long double nodes) {
  // A sum of fewer terms is far from normal. The share spares small runs of ordinary integrands.
  constexpr long double fewest_terms = 20, nodes_per_term = 50;
  return carrying_terms(sums) < std::min(fewest_terms, nodes / nodes_per_term);
}

/// The least or greatest value, if the mean is so close to it that their distance, which is the
/// mean of a quantity of one sign, has no correct digit. Few nodes then differ from it.
std::optional<double> background_of(const OutputStatistics& now, long double nodes) {
  const TermSums& sums = now.sums;
  // With fewer nodes, or a scatter near rounding, any mean may be close to an end of the range.
  constexpr long double fewest_nodes = 1000, clear_of_rounding = 10;
  // A distance of so few standard errors has no correct digit.
  constexpr long double close = 4;
  if (nodes < fewest_nodes || !(sums.low < sums.high) ||
      now.scatter < clear_of_rounding * now.lasting_error())
    return std::nullopt;
  for (const double end : {sums.low, sums.high}) {
    if (end != 0 && std::abs(now.mean - end) < close * now.scatter) return end;
  }
  return std::nullopt;
}

/// A map that is aimed at a far peak need not integrate the weight itself well, unless it
/// has to serve fields too.
bool aims_at_weight(const Problem& problem, const Plan& plan) {
  return problem.integrable() &&
         (plan.normalise || !problem.fields.empty() || (problem.plain && problem.centre.empty()));
}

std::optional<std::string> doubt_weights(const Problem& problem, const Plan& plan,
                                         const Statistics& now) {
  if (!aims_at_weight(problem, plan)) return std::nullopt;
  const auto [mean, deviation] = now.mean_weight;
  const unsigned replicates = problem.replicates;
  const long double miss = std::abs(mean - 1);
  // A mean weight this far from 1, or this variable, shows a map that does not fit the weight.
  constexpr double large_miss = 0.1, large_deviation = 0.15;
  // A smaller miss counts if it is not negligible and chance all but rules it out.
  constexpr double negligible_miss = 1e-3, false_alarm_rate = 1e-6;
  // With more Möbius coordinates than this, they are the likely cause.
  constexpr std::size_t harmless_mobius = 4;
  const bool significant =
      replicates > 1 && miss > negligible_miss &&
      miss > student_factor(1 - false_alarm_rate, replicates) * deviation / std::sqrt(replicates);
  const bool few = rests_on_few(now.weights, now.nodes);
  if (miss < large_miss && deviation < large_deviation && !significant && !few) return std::nullopt;

  const std::size_t mobius = mobius_coordinates(plan);
  return concat(
      "the weights should sum to 1 but sum to ", rounded_text(static_cast<double>(mean), 5),
      replicates > 1 ? concat(", varying by ", text(deviation), " between replicates") : "",
      few ? concat(", and rest on about ", text(std::round(carrying_terms(now.weights))), " points")
          : "",
      mobius > harmless_mobius
          ? concat(". Each Möbius coordinate multiplies the variance of the weights by 1.3 or "
                   "more, and there are ",
                   mobius, ": use --transform auto, or --mobius-dims 3")
          : concat(". Use ", problem.more_work(),
                   ", a --scale and --centre that match the weight, or --transform auto"));
}

/// Whether the largest term adds over a quarter of the scatter to the mean, so that the tail's
/// shape matters.
bool tail_matters(const Statistics& now, std::size_t output) {
  const OutputStatistics& statistics = now.outputs[output];
  return statistics.sums.largest / static_cast<long double>(now.nodes) > statistics.scatter / 4;
}

/// Whether the history is still too short to tell the tail from one whose interval does not hold.
bool tail_is_undecided(const Plan& plan, std::span<const Statistics> history, std::size_t output) {
  constexpr long double untenable_index = 0.7L, standard_errors = 3;
  const TailIndex index = tail_index(plan, history, output);
  return tail_matters(history.back(), output) &&
         index.long_run_value * (1 + standard_errors * index.relative_error) > untenable_index;
}

/// The part of the integral that the run is known to have missed, or 0 if its interval allows for
/// that. The pilot measures such a part only roughly.
long double unseen_part(const Plan& plan, const OutputStatistics& now, std::size_t output) {
  constexpr long double tolerated_unseen = 2, tolerated_missed = 4;
  const long double error =
      std::max(now.scatter * now.widening, now.jump_error) + now.lasting_error();
  if (now.missed_part > tolerated_missed * error) return now.missed_part;
  const long double unseen = output < plan.unseen.size() ? plan.unseen[output] : 0;
  return unseen > tolerated_unseen * now.std_error() ? unseen : 0;
}

std::optional<std::string> doubt_output(const Problem& problem, const Plan& plan,
                                        std::span<const Statistics> history, std::size_t output) {
  const OutputStatistics& now = history.back().outputs[output];
  const auto nodes = static_cast<long double>(history.back().nodes);
  constexpr long double few_last_bits = 0x1p-50L;
  // The checks of the other part speak for one that is 0, or only rounding beside it.
  if (const auto other = problem.other_part(output);
      other && now.magnitude < few_last_bits * history.back().outputs[*other].magnitude)
    return std::nullopt;
  if (now.sums.largest == 0) {
    return concat(
        "was 0 at all ", count_text(history.back().nodes),
        " nodes, so nothing is known of its integral: it may be a rare event or narrow "
        "peak that no point hit, or it may underflow. Aim --centre and --scale at it, use ",
        problem.more_work(), ", or scale it up");
  }
  const long double size = now.magnitude * total_mass(problem);
  // These are the limits of a double, with room below for the digits of an error.
  constexpr long double least_size = 1e-300L, greatest_size = 1e308L;
  if (std::min(now.magnitude, size) < least_size || size > greatest_size) {
    return concat(size > 1 ? "overflows" : "underflows",
                  " double precision; scale it, or the weight, by a constant");
  }
  if (now.end_bound >= now.magnitude / 2) {
    return "does not fall fast enough toward an end of a variable's range, so the integral may "
           "diverge. If it converges, remove the singularity by a change of variable";
  }
  // Toward an end whose remainder is in the interval, the nodes thin out, so that the last terms
  // are up to this much larger than that remainder.
  constexpr long double terms_per_end_bound = 1e8;
  // Terms at the cut-off are harmless if they are near rounding, or far below the scatter.
  constexpr long double share_of_magnitude = 1e-13L, share_of_scatter = 0.01L;
  if (now.sums.largest_on_fringe >
      std::max({share_of_magnitude * now.magnitude, share_of_scatter * now.scatter,
                terms_per_end_bound * now.end_bound})) {
    return concat("still matters where the weight is cut off, at ", text(plan.min_weight),
                  ": it grows about as fast as the weight decays, so the integral may diverge. If "
                  "it converges, lower --min-weight");
  }
  if (const long double unseen = unseen_part(plan, now, output); unseen > 0) {
    return concat("has a part of about ", text(unseen * total_mass(problem)),
                  ", found by the pilot, that the nodes of the run are unlikely to reach: a far "
                  "peak, heavy tails or an integral that diverges. Integrate that part on its own, "
                  "with --centre and --scale aimed at it, or use ",
                  problem.more_work());
  }
  const TailIndex tail = tail_index(plan, history, output);
  const long double exponent = tail.value;
  // Growth past this index is no tail: the nodes are only now finding the mass.
  constexpr long double steepest_tail = 1.5L;
  // An integral diverges from the index 1 on, and the estimate may fall short of that.
  constexpr long double nearly_divergent = 0.85L;
  const bool few = rests_on_few(now.sums, nodes), closing_in = few && exponent > steepest_tail;
  if (tail.is_heavy() &&
      (now.measured_tail || (!closing_in && tail_matters(history.back(), output)))) {
    return concat(
        "has heavy tails, a singularity or a narrow peak: its largest term grows like n^",
        rounded_text(static_cast<double>(exponent), 2), ", so ",
        exponent > nearly_divergent ? "the integral may diverge" : "its variance may be infinite",
        " and the interval does not hold. Check that the integral exists; a change of "
        "variable, the Möbius map or ",
        problem.more_work(), " may tame it");
  }
  if (few) {
    return concat("rests on about ", text(std::round(carrying_terms(now.sums))), " of ",
                  count_text(history.back().nodes),
                  " nodes: it is a narrow peak or a rare event, or has heavy tails. Use ",
                  problem.more_work(), ", or aim --centre and --scale at it");
  }
  // Without a mass to go by, a map that misses the integral has nothing else to show for it.
  constexpr long double most_relative_scatter = 1.0L / 20;
  if (!problem.integrable() && now.scatter * now.widening > most_relative_scatter * now.magnitude) {
    return concat(
        "has no correct digit, so the nodes may have missed its mass, or the integral may "
        "diverge. Use ",
        problem.more_work(), ", or aim --centre and --scale at it");
  }
  // Otherwise the scatter may be that of the weights.
  const bool constants_are_exact = plan.normalise || !is_weighted(plan, problem);
  if (const auto background = background_of(now, nodes); background && constants_are_exact) {
    return concat("differs from ", text(*background),
                  " at too few nodes for the interval to hold: it is a rare event or a narrow peak "
                  "on that background. Subtract the background, or use ",
                  problem.more_work());
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> remarks_on_rule(const Problem& problem, const Plan& plan,
                                         std::uint64_t points) {
  std::vector<std::string> remarks;
  const auto remark = [&](const std::string& range) {
    remarks.push_back(concat("the lattice was built for ", range,
                             " and goes on with unsearched digits. No point repeats and the "
                             "interval holds, but a lattice from 'mobiq construct' may do better"));
  };
  if (problem.dim > 1 && points > rule_points(plan.rule)) {
    remark(concat(count_text(rule_points(plan.rule)), " points"));
  }
  if (plan.searched_dim > 0) remark(concat(plan.searched_dim, " dimensions"));
  return remarks;
}

Diagnosis diagnose(const Problem& problem, const Plan& plan, std::span<const Statistics> history) {
  const Statistics& now = history.back();
  Diagnosis diagnosis{{}, remarks_on_rule(problem, plan, now.points)};
  if (const auto doubt = doubt_weights(problem, plan, now)) {
    // Whatever is wrong with the outputs follows from this.
    diagnosis.doubts.push_back(*doubt);
    return diagnosis;
  }
  constexpr std::size_t most_named = 5;
  const auto add = [&](std::vector<std::string>& list, std::size_t output,
                       const std::string& finding) {
    if (list.size() == most_named) list.emplace_back("more outputs have warnings like these");
    if (list.size() < most_named)
      list.push_back(concat(in_quotes(problem.outputs[output]), " ", finding));
  };
  for (std::size_t k = 0; k < now.outputs.size(); ++k) {
    diagnosis.undecided = diagnosis.undecided || tail_is_undecided(plan, history, k);
    if (const auto doubt = doubt_output(problem, plan, history, k)) {
      add(diagnosis.doubts, k, *doubt);
      diagnosis.doubted.push_back(k);
    } else if (now.outputs[k].sums.low == now.outputs[k].sums.high && problem.replicates > 1) {
      add(diagnosis.remarks, k,
          concat("had the same value at every node. If it is not constant, the interval leaves out "
                 "a rare event that no point hit, of probability up to ",
                 text(std::min(1.0L, rule_of_three / now.nodes))));
    }
  }
  return diagnosis;
}

}  // namespace mobiq
