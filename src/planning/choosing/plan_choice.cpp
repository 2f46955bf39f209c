#include "planning/choosing/plan_choice.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "planning/choosing/candidates.hpp"
#include "planning/choosing/successive_halving.hpp"
#include "planning/irregularities/transect.hpp"
#include "planning/measuring/control_fit.hpp"
#include "planning/measuring/directions.hpp"
#include "surrogates/polynomials.hpp"

namespace mobiq {
namespace {

constexpr std::uint64_t smallest_trial = 64;

class PlanChooser {
 public:
  PlanChooser(Pilot& pilot, const Basis& basis, std::vector<Sample> references)
      : pilot_(pilot), problem_(pilot.problem()), references_(std::move(references)) {
    options_.push_back(explore(basis));
    if (const auto rotated = find_rotation()) {
      rotation_is_clear_ = rotated->remainder < 0.1;
      options_.push_back(explore(rotated->basis));
      drop_needless_rotations();
      if (problem_.rotation == Use::on) options_.erase(options_.begin());
    }
    standard_ = options_[0].designs[0];
    run_trials();
  }

  const PlanChoice& findings() const { return found_; }

 private:
  /// A basis, and the designs to try in it.
  struct Option {
    Basis basis;
    std::vector<Design> designs;
    bool aimed = false;
  };

  Option explore(const Basis& basis) {
    TailSearch tails = search_tails(pilot_, basis);
    if (tails.samples.size() > 1) far_reference_ = references_.size() + tails.samples.size() - 1;
    std::ranges::move(tails.other_tails, std::back_inserter(tails.samples));
    for (Sample& sample : tails.samples) {
      rotate(problem_, basis.reflections, Turn::to_model, sample.variables.values(sample.size),
             Columns(1, sample.size)[0]);
      references_.push_back(std::move(sample));
    }
    return {basis, candidate_designs(problem_, basis, tails, pilot_.target_points()),
            tails.aimed.has_value()};
  }

  /// The Möbius map in as many variables gains nothing by a rotation, which turns kinks off the
  /// axes.
  void drop_needless_rotations() {
    if (problem_.rotation == Use::on) return;
    const auto& plain = options_[0].designs;
    auto& rotated = options_[1].designs;
    const auto is_needless = [&](const Design& design) {
      return std::any_of(plain.begin(), plain.end(), [&](const Design& other) {
        return is_all_mobius(other) && other.mobius <= design.mobius;
      });
    };
    rotated.erase(std::remove_if(rotated.begin() + 1, rotated.end(), is_needless), rotated.end());
  }

  std::optional<RotatedBasis> find_rotation() {
    // The user's --scale and --centre, and a choice of map, speak of the variables as they are.
    const bool allowed =
        problem_.rotation == Use::on ||
        (problem_.rotation == Use::automatic && problem_.transform == Transform::automatic &&
         problem_.scale.empty() && problem_.centre.empty() && problem_.integrable());
    if (!allowed || normal_variables(problem_).size() < 2) return std::nullopt;
    const Basis& plain = options_[0].basis;
    constexpr double promising = 0.4;
    auto best = rotation_from_gradients(pilot_, plain);
    if (!best || best->remainder > promising) {
      const Sample* sample = far_reference_ ? &references_[*far_reference_] : fitting_sample(plain);
      const auto trend = sample ? rotation_from_trend(problem_, plain, *sample) : std::nullopt;
      if (trend && (!best || trend->remainder < best->remainder / 2)) best = trend;
    }
    return best && (best->remainder <= promising || problem_.rotation == Use::on) ? best
                                                                                  : std::nullopt;
  }

  /// The work that fitting one output may take, as nodes times terms.
  double fitting_work() const {
    const double run =
        node_cost(problem_) * static_cast<double>(pilot_.target_points()) * problem_.replicates;
    return std::clamp(run / 500, 2e4, 1e8) / static_cast<double>(pilot_.watched().size());
  }

  const Sample* fitting_sample(const Basis& basis) {
    const auto worth_it = static_cast<std::size_t>(std::sqrt(16 * fitting_work()));
    const std::size_t size = pilot_.sample_size(
        0.2, std::clamp<std::size_t>(std::max(worth_it, 16 * problem_.dim), 256, 1 << 15));
    const bool rotated = !basis.reflections.empty();
    if (!fitting_samples_[rotated] && size >= 16) {
      fitting_samples_[rotated] =
          pilot_.sample("sample", trial_plan(problem_, fitting_design(problem_, basis)), size);
    }
    return fitting_samples_[rotated] ? &*fitting_samples_[rotated] : nullptr;
  }

  ControlVariate control_variate(const Basis& basis, bool can_be_tried) {
    const bool wanted =
        problem_.control_variate == Use::on ||
        (problem_.control_variate == Use::automatic && problem_.transform == Transform::automatic &&
         problem_.integrable() && can_be_tried);
    if (!wanted || max_degree(problem_.density(basis.order[0])) == 0) return {};
    const Sample* sample = fitting_sample(basis);
    if (!sample) return {};
    const auto affordable = static_cast<std::size_t>(fitting_work()) / sample->size;
    return fit_control_variate(pilot_, basis, *sample,
                               std::clamp<std::size_t>(affordable, 2, sample->size / 6));
  }

  /// The points for each of `count` trials out of `share` of what is left.
  std::uint64_t trial_points(double share, std::size_t count) const {
    const auto each =
        static_cast<std::uint64_t>(share * static_cast<double>(pilot_.left())) / count;
    return std::bit_floor(std::min(each, std::max(pilot_.target_points() / 2, smallest_trial)));
  }

  /// A first round without a control variate, if the budget allows one. It leaves the option that
  /// did best, with its designs that may yet win. Returns true if nothing can do better.
  bool run_first_round() {
    SuccessiveHalving first_round(pilot_, references_);
    for (const Option& option : options_) {
      for (const Design& design : option.designs) first_round.enter(design);
    }
    const std::uint64_t points = std::min(trial_points(0.35, first_round.size()),
                                          std::bit_floor(pilot_.target_points() / 8));
    if (points < 1024) {
      const auto has_all_mobius = [&](const Option& option) {
        return std::any_of(option.designs.begin(), option.designs.end(),
                           [&](const Design& design) { return is_all_mobius(design); });
      };
      if (options_.size() > 1 && (rotation_is_clear_ || options_[1].aimed) &&
          has_all_mobius(options_[1]) >= has_all_mobius(options_[0])) {
        options_.erase(options_.begin());
      }
      options_.resize(1);
      return false;
    }
    first_round.run_round(points);
    auto ranked = first_round.ranking();
    const auto is_rotated = [](const Trial* trial) {
      return !trial->design.basis.reflections.empty();
    };
    const auto best_plain = std::find_if_not(ranked.begin(), ranked.end(), is_rotated);
    // A rotation spoils the sparsity that a control variate lives on.
    const bool rotate = best_plain == ranked.end() || (*best_plain)->score > ranked[0]->score + 1;
    std::erase_if(ranked, [&](const Trial* trial) { return is_rotated(trial) != rotate; });
    const Trial& leader = *ranked[0];
    if (leader.doubt == 0 && problem_.control_variate != Use::on) {
      adopt(leader);
      return true;
    }
    Option chosen{leader.design.basis, {(rotate ? options_.back() : options_.front()).designs[0]}};
    for (std::size_t k = 0; k < std::min<std::size_t>(ranked.size(), 3); ++k)
      chosen.designs.push_back(ranked[k]->design);
    for (const Design& design : variations_of(problem_, leader.design))
      chosen.designs.push_back(design);
    options_ = {std::move(chosen)};
    return false;
  }

  void run_trials() {
    if (run_first_round()) return;
    const auto& [basis, designs, aimed] = options_[0];
    const ControlVariate control = control_variate(basis, pilot_.left() >= 16 * smallest_trial);
    SuccessiveHalving final_round(pilot_, references_);
    if (basis.reflections != standard_.basis.reflections && problem_.control_variate != Use::on)
      final_round.enter(standard_);
    for (const Design& design : designs) {
      const std::uint64_t wanted =
          std::clamp<std::uint64_t>(pilot_.target_points() / 4, smallest_trial, 1024);
      if (final_round.size() < 2 || trial_points(0.7, final_round.size() + 1) >= wanted)
        final_round.enter(design, control);
    }
    const std::uint64_t points = trial_points(0.7, final_round.size());
    if (points < smallest_trial) {
      found_.basis = basis;
      found_.plan = plan_from_design(
          problem_, aimed && designs.size() > 1
                        ? designs[1]
                        : design_without_trials(problem_, basis, pilot_.target_points()));
      found_.plan.control_variate = control;
      return;
    }
    final_round.run_round(
        std::min(points, std::max<std::uint64_t>(std::bit_floor(pilot_.target_points() / 4), 256)));
    final_round.run_further_rounds(transect_allowance(pilot_.budget()));
    adopt(*final_round.ranking()[0]);
  }

  void adopt(const Trial& trial) {
    found_.basis = trial.design.basis;
    found_.plan = winning_plan(pilot_, trial);
    found_.at_rounding = trial.doubt == 0;
    if (problem_.has_tolerance()) found_.points_needed = points_needed(pilot_, trial);
  }

  Pilot& pilot_;
  const Problem& problem_;
  std::vector<Sample> references_;
  /// The one that was aimed at far mass, if any was.
  std::optional<std::size_t> far_reference_;
  std::vector<Option> options_;
  /// The design that any other has to beat.
  Design standard_;
  bool rotation_is_clear_ = false;
  /// Unrotated, and rotated.
  std::array<std::optional<Sample>, 2> fitting_samples_;
  PlanChoice found_{{}, {}, false, problem_.points};
};

}  // namespace

PlanChoice choose_plan(Pilot& pilot, const Basis& basis, std::vector<Sample> references) {
  return PlanChooser(pilot, basis, std::move(references)).findings();
}

}  // namespace mobiq
