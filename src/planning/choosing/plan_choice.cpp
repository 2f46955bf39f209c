#include "planning/choosing/plan_choice.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "planning/choosing/candidates.hpp"
#include "planning/choosing/rotation_choice.hpp"
#include "planning/control/control_choice.hpp"
#include "planning/irregularities/transect.hpp"
#include "planning/trials/successive_halving.hpp"
#include "planning/tuning.hpp"

namespace mobiq {
namespace {

/// Gathers the candidate designs with and without a rotation, and narrows them down by trials.
class PlanChooser {
 public:
  PlanChooser(Pilot& pilot, std::vector<Sample> references)
      : pilot_(pilot),
        problem_(pilot.problem()),
        references_(std::move(references)),
        fitter_(pilot) {}

  PlanChoice choose(const Basis& basis) {
    options_.push_back(explore(basis));
    if (const auto rotated = find_rotation(basis)) {
      rotation_is_clear_ = rotated->remainder < tuning::rotation::clear;
      options_.push_back(explore(rotated->basis));
      drop_needless_rotations();
      if (problem_.rotation == Use::on) options_.erase(options_.begin());
    }
    standard_ = options_[0].designs[0];
    if (!screen()) hold_final();
    return found_;
  }

 private:
  /// A basis, and the designs to try in it.
  struct Option {
    Basis basis;
    std::vector<Design> designs;
    bool recentred = false;
  };

  /// Searches the tails in one basis, keeps the samples as references, and lists its candidates.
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
            tails.recentred.has_value()};
  }

  /// Drops the rotated designs that need as many Möbius coordinates as an unrotated one that has
  /// them all. They would gain nothing, and a rotation turns kinks off the axes.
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

  std::optional<RotatedBasis> find_rotation(const Basis& plain) {
    // A rare event shows its trend only in the sample that was recentred on it.
    return choose_rotation(pilot_, plain, [&] {
      return far_reference_ ? &references_[*far_reference_] : fitter_.sample(plain);
    });
  }

  /// The points for each of `count` trials out of `share` of what is left.
  std::uint64_t trial_points(double share, std::size_t count) const {
    const auto each =
        static_cast<std::uint64_t>(share * static_cast<double>(pilot_.left())) / count;
    return std::bit_floor(
        std::min(each, std::max(pilot_.target_points() / 2, tuning::trials::least_points)));
  }

  /// Leaves one option. If the budget allows, a round of trials without a control variate picks it
  /// and its best designs. Returns true if one of them is exact to rounding, and has been adopted.
  bool screen() {
    SuccessiveHalving screening(pilot_, references_);
    for (const Option& option : options_) {
      for (const Design& design : option.designs) screening.enter(design);
    }
    const std::uint64_t points =
        std::min(trial_points(tuning::trials::screening_share, screening.size()),
                 std::bit_floor(pilot_.target_points() / tuning::trials::screening_divisor));
    if (points < tuning::trials::least_screening_points) {
      const auto has_all_mobius = [&](const Option& option) {
        return std::any_of(option.designs.begin(), option.designs.end(),
                           [&](const Design& design) { return is_all_mobius(design); });
      };
      if (options_.size() > 1 && (rotation_is_clear_ || options_[1].recentred) &&
          has_all_mobius(options_[1]) >= has_all_mobius(options_[0])) {
        options_.erase(options_.begin());
      }
      options_.resize(1);
      return false;
    }
    screening.run_round(points);
    auto ranked = screening.ranking();
    const auto is_rotated = [](const Trial* trial) {
      return !trial->design.basis.reflections.empty();
    };
    const bool rotate = is_rotated(ranked[0]);
    std::erase_if(ranked, [&](const Trial* trial) { return is_rotated(trial) != rotate; });
    const Trial& leader = *ranked[0];
    if (leader.doubt == 0 && problem_.control_variate != Use::on) {
      adopt(leader);
      return true;
    }
    Option chosen{leader.design.basis, {(rotate ? options_.back() : options_.front()).designs[0]}};
    for (std::size_t k = 0; k < std::min<std::size_t>(ranked.size(), tuning::trials::finalists);
         ++k)
      chosen.designs.push_back(ranked[k]->design);
    for (const Design& design : variations_of(problem_, leader.design))
      chosen.designs.push_back(design);
    options_ = {std::move(chosen)};
    return false;
  }

  /// Fits a control variate, and tries the remaining designs with and without it.
  void hold_final() {
    const auto& [basis, designs, recentred] = options_[0];
    const ControlVariate control = fitter_.fit(basis);
    SuccessiveHalving final_round(pilot_, references_);
    if (basis.reflections != standard_.basis.reflections && problem_.control_variate != Use::on)
      final_round.enter(standard_);
    for (const Design& design : designs) {
      const std::uint64_t wanted =
          std::clamp<std::uint64_t>(pilot_.target_points() / tuning::trials::final_divisor,
                                    tuning::trials::least_points, tuning::trials::ample_points);
      if (final_round.size() < 2 ||
          trial_points(tuning::trials::final_share, final_round.size() + 1) >= wanted)
        final_round.enter(design, control);
    }
    const std::uint64_t points = trial_points(tuning::trials::final_share, final_round.size());
    if (points < tuning::trials::least_points) {
      found_.basis = basis;
      found_.plan = plan_from_design(
          problem_, recentred && designs.size() > 1
                        ? designs[1]
                        : design_without_trials(problem_, basis, pilot_.target_points()));
      found_.plan.control_variate = control;
      return;
    }
    final_round.run_round(
        std::min(points, std::max<std::uint64_t>(
                             std::bit_floor(pilot_.target_points() / tuning::trials::final_divisor),
                             tuning::trials::usual_points)));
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
  ControlFitter fitter_;
  /// The index of the reference sample that was recentred on far mass, if one was.
  std::optional<std::size_t> far_reference_;
  std::vector<Option> options_;
  /// The design that any other has to beat.
  Design standard_;
  bool rotation_is_clear_ = false;
  PlanChoice found_{{}, {}, false, problem_.points};
};

}  // namespace

PlanChoice choose_plan(Pilot& pilot, const Basis& basis, std::vector<Sample> references) {
  return PlanChooser(pilot, std::move(references)).choose(basis);
}

}  // namespace mobiq
