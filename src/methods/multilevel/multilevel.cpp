#include "methods/multilevel/multilevel.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "methods/multilevel/allocation.hpp"
#include "methods/multilevel/discretisation.hpp"
#include "methods/multilevel/hierarchy.hpp"
#include "methods/multilevel/rare_differences.hpp"
#include "statistics/error_bar/intervals.hpp"
#include "statistics/fields.hpp"

namespace mobiq {
namespace {

/// The share of the tolerance past which the discretisation leaves too little for the quadrature.
constexpr long double most_for_discretisation = 0.9;

class Multilevel {
 public:
  Multilevel(const Problem& problem, const Plan& plan, PilotCost pilot, Executor& executor,
             Result& result)
      : problem_(problem),
        executor_(executor),
        result_(result),
        intervals_(problem),
        hierarchy_(problem, plan, pilot, executor) {}

  void run() {
    // Two corrections are the fewest that show a rate.
    hierarchy_.grow();
    hierarchy_.grow();
    do {
      hierarchy_.compute();
      assess();
      record();
      executor_.mark_progress();
    } while (choose_next_step());
    intervals_.conclude(totals_, diagnosis_, result_);
  }

 private:
  std::span<const Series> levels() const { return hierarchy_.levels(); }
  std::uint64_t coarsest_nodes() const { return levels()[0].history().back().nodes; }

  void assess() {
    diagnosis_ = diagnose(problem_, levels()[0].scheme().plan, levels()[0].history());
    coarsest_in_doubt_ = !diagnosis_.doubts.empty();
    if (doubt_unseen_thresholds() && levels()[0].points() < 1 << 14) coarsest_in_doubt_ = true;
    parts_.clear();
    discretisations_.clear();
    totals_.clear();
    for (std::size_t k = 0; k < problem_.outputs.size(); ++k) {
      Parts& parts = parts_.emplace_back(parts_of(problem_, levels(), k));
      allow_for_skewness(parts);
      allow_for_rare_differences(problem_, levels(), parts);
      discretisations_.push_back(estimate_discretisation(parts, problem_.level_order));
      totals_.push_back({sum_of(parts), {}, mean_of_other_part(problem_, levels(), k)});
      totals_[k].discretisation_error = cautious_discretisation_error(k);
      if (diagnosis_.doubts.empty() && diverges(k)) {
        diagnosis_.doubts.push_back(concat(
            in_quotes(problem_.outputs[k]), " does not converge with the levels up to ",
            problem_.levels[hierarchy_.size() - 1].name,
            ", so its discretisation error is not known. Allow a finer --mesh or more --levels, or "
            "check that it has a limit"));
      }
    }
    if (hierarchy_.size() == 2) {
      diagnosis_.remarks.emplace_back(
          "two levels show no rate of convergence, so the discretisation error rests on the guess "
          "that it halves with each level. Use three or more to have it measured");
    }
  }

  /// Only the tolerance was tested, so an extrapolation may not claim far more. With little to go
  /// on, it takes all that the quadrature leaves.
  long double cautious_discretisation_error(std::size_t k) const {
    const Discretisation& found = discretisations_[k];
    const long double allowed = intervals_.allowed(totals_[k].modulus());
    const long double spare = 0.99L * (allowed - intervals_.factor() * totals_[k].std_error());
    const bool sure = found.converges && !is_thin(parts_[k].back());
    return std::max(found.error, sure ? std::min(spare, allowed / 20) : spare);
  }

  /// A coarse level's bias can put all nodes on one side of a threshold. The next levels may then
  /// agree with it, and say nothing of the limit.
  bool doubt_unseen_thresholds() {
    for (std::size_t k = 0; k < problem_.model_outputs(); ++k) {
      const TermSums& sums = levels()[0].history().back().outputs[k].sums;
      if (sums.low != sums.high || (sums.low != 0 && sums.low != 1) || problem_.is_complex)
        continue;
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

  /// Differences that are only a solver's noise need not fall.
  bool diverges(std::size_t k) const {
    return !discretisations_[k].converges && discretisations_[k].error > tolerance(k) / 100;
  }

  void record() {
    count_work(levels(), hierarchy_.other_work(), result_);
    intervals_.record(totals_, coarsest_nodes(), diagnosis_, result_);
    result_.levels.clear();
    for (std::size_t l = 0; l < hierarchy_.size(); ++l) {
      LevelEstimate level{
          problem_.levels[l].name, levels()[l].points(), levels()[l].busy_seconds(), {}, {}};
      for (const Parts& parts : parts_) {
        level.estimates.push_back(intervals_.scaled(parts[l].mean));
        level.std_errors.push_back(intervals_.scaled(parts[l].std_error()));
      }
      result_.levels.push_back(std::move(level));
    }
    result_.fields = estimate_fields(problem_, levels(), executor_.ledger());
  }

  /// While an estimate is within its own error of 0, this keeps the next goal within reach.
  long double tolerance(std::size_t k) const {
    const long double half_width = intervals_.half_width(totals_[k]);
    return intervals_.may_be_zero(totals_[k])
               ? std::max(intervals_.allowed(totals_[k].modulus()), half_width / 2)
               : intervals_.allowed(totals_[k].modulus());
  }

  bool is_settled(std::size_t k) const {
    const Total& total = totals_[k];
    // The finest level may be far smaller than the coarsest.
    long double size = total.magnitude;
    for (const OutputStatistics& part : std::span(parts_[k]).subspan(1)) size -= part.magnitude;
    const bool zero =
        intervals_.may_be_zero(total) &&
        intervals_.half_width(total) < intervals_.allowed(std::max(size, total.magnitude / 100));
    return zero || intervals_.at_rounding_limit(total) ||
           (intervals_.meets_tolerance(total) && !diverges(k));
  }

  /// Returns false if there is none worth taking.
  bool choose_next_step() {
    if (coarsest_in_doubt_) return hierarchy_.double_points(0);
    std::vector<std::size_t> open;
    for (std::size_t k = 0; k < totals_.size(); ++k) {
      if (!is_settled(k)) open.push_back(k);
    }
    if (open.empty()) return look_for_narrow_features() || look_for_rare_differences();
    for (const std::size_t k : open) {
      if (look_for_a_difference(k) || lower_discretisation_error(k)) return true;
    }
    const Allocation here = allocation(open, false);
    if (hierarchy_.can_grow() &&
        allocation(open, true).cost + hierarchy_.cost_of_growing() < here.cost)
      return hierarchy_.grow();
    // A forecast is trusted only so far, and the last doubling waits until it is known to be
    // needed.
    for (std::size_t l = 0; l < hierarchy_.size(); ++l) {
      const std::size_t wanted = here.doublings[l];
      hierarchy_.double_points(l, wanted < 2 ? wanted : std::min<std::size_t>(wanted - 1, 3));
    }
    return here.cost > 0;
  }

  /// Gives level 0 the points that a run without levels needs before it may stop.
  bool look_for_narrow_features() {
    const auto is_checked = [&](const Total& total) {
      return intervals_.at_rounding_limit(total) ||
             intervals_.has_looked_enough(total, coarsest_nodes());
    };
    return (diagnosis_.undecided || !std::all_of(totals_.begin(), totals_.end(), is_checked)) &&
           hierarchy_.double_points(0);
  }

  /// Until the first two levels have differed often enough, finer ones can tell nothing.
  bool look_for_a_difference(std::size_t k) {
    return is_thin(parts_[k][1]) && levels()[1].points() < levels()[0].points() &&
           hierarchy_.double_points(1);
  }

  /// A few points that happen to agree would never be given more. So before a run ends, each level
  /// gets a share of the work, and the cheap ones that show a rate must rest on enough terms.
  bool look_for_rare_differences() {
    constexpr double least_share = 1.0 / 8;
    double most_work = 0;
    for (std::size_t l = 0; l < hierarchy_.size(); ++l)
      most_work = std::max(most_work, hierarchy_.cost_of_doubling(l));
    bool more = false;
    for (std::size_t l = 1; l < hierarchy_.size(); ++l) {
      const auto is_thin_here = [&](const Parts& parts) { return is_thin(parts[l]); };
      const bool thin = l <= 2 && std::any_of(parts_.begin(), parts_.end(), is_thin_here);
      if (levels()[l].points() < levels()[0].points() &&
          hierarchy_.cost_of_doubling(l) < (thin ? 1 : least_share) * most_work)
        more = hierarchy_.double_points(l) || more;
    }
    return more;
  }

  /// If it is too large: by a further level, or by more points where it may be only noise.
  bool lower_discretisation_error(std::size_t k) {
    const Discretisation& found = discretisations_[k];
    const long double most = most_for_discretisation * tolerance(k);
    if (found.error <= most && !diverges(k)) return false;
    // The rate is as much in doubt as the noisier of the last two corrections.
    const std::size_t last = hierarchy_.size() - 1;
    const long double noise = parts_[k][last].sampling_error,
                      noise_before =
                          last > 1 ? parts_[k][last - 1].sampling_error * found.ratio : 0;
    const std::size_t noisier = noise_before > noise ? last - 1 : last;
    const bool may_be_noise = found.least < most && found.least < found.error / 1.2L;
    const bool cheaper = !hierarchy_.can_grow() ||
                         hierarchy_.cost_of_doubling(noisier) < hierarchy_.cost_of_growing();
    return (may_be_noise && cheaper && hierarchy_.double_points(noisier)) || hierarchy_.grow();
  }

  /// For the `open` outputs, with the discretisation error as it is or after a further level.
  Allocation allocation(const std::vector<std::size_t>& open, bool with_further_level) const {
    std::vector<LevelState> states;
    for (std::size_t l = 0; l < hierarchy_.size(); ++l) {
      states.push_back({hierarchy_.cost_of_doubling(l), hierarchy_.doublings_left(l), {}});
      for (const std::size_t k : open) {
        const OutputStatistics& part = parts_[k][l];
        states[l].variances.push_back(
            std::pow(std::hypot(part.sampling_error, part.ratio_bias), 2));
      }
    }
    std::vector<long double> allowed;
    for (const std::size_t k : open) {
      const Discretisation& found = discretisations_[k];
      const long double error = found.error * (with_further_level ? found.ratio : 1);
      // If the levels cannot meet the tolerance, it is no use being far more precise than they are.
      const long double left =
          error <= most_for_discretisation * tolerance(k) ? tolerance(k) - error : error / 2;
      const long double rounding = totals_[k].lasting_error();
      allowed.push_back(std::max(std::pow(left / intervals_.factor(), 2) - rounding * rounding,
                                 rounding * rounding / 4));
    }
    return allocate(std::move(states), allowed);
  }

  const Problem& problem_;
  Executor& executor_;
  Result& result_;
  Intervals intervals_;
  LevelHierarchy hierarchy_;

  // For each output.
  std::vector<Parts> parts_;
  std::vector<Discretisation> discretisations_;
  std::vector<Total> totals_;
  Diagnosis diagnosis_;
  bool coarsest_in_doubt_ = false;
};

}  // namespace

void run_multilevel(const Problem& problem, const Plan& plan, PilotCost pilot, Executor& executor,
                    Result& result) {
  Multilevel(problem, plan, pilot, executor, result).run();
}

}  // namespace mobiq
