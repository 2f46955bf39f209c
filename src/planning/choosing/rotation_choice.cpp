#include "planning/choosing/rotation_choice.hpp"

#include "planning/tuning.hpp"

namespace mobiq {

std::optional<RotatedBasis> choose_rotation(Pilot& pilot, const Basis& plain,
                                            const std::function<const Sample*()>& trend_sample) {
  const Problem& problem = pilot.problem();
  // A scale, centre or map that the user chose refers to the unrotated variables.
  const bool allowed =
      problem.rotation == Use::on ||
      (problem.rotation == Use::automatic && problem.transform == Transform::automatic &&
       problem.scale.empty() && problem.centre.empty() && problem.integrable());
  if (!allowed || normal_variables(problem).size() < 2) return std::nullopt;
  auto best = rotation_from_gradients(pilot, plain);
  if (!best || best->remainder > tuning::rotation::promising) {
    const Sample* sample = trend_sample();
    const auto trend = sample ? rotation_from_trend(problem, plain, *sample) : std::nullopt;
    // A trend is the cruder measurement, so it must be twice as good.
    if (trend && (!best || trend->remainder < best->remainder / 2)) best = trend;
  }
  const bool promising = best && best->remainder <= tuning::rotation::promising;
  return promising || problem.rotation == Use::on ? best : std::nullopt;
}

}  // namespace mobiq
