// Decides whether a rotation of the normal variables is worth trials.
#pragma once

#include <functional>

#include "planning/measuring/directions.hpp"

namespace mobiq {

/// The rotation from gradients or, if that is not promising, the one from the linear trend of
/// `trend_sample()`, which may be null. Returns nothing if the user's options forbid a rotation, or
/// if neither is promising and the user has not asked for one.
std::optional<RotatedBasis> choose_rotation(Pilot& pilot, const Basis& plain,
                                            const std::function<const Sample*()>& trend_sample);

}  // namespace mobiq
