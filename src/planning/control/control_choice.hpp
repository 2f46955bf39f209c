#pragma once

#include <array>

#include "planning/design/design.hpp"
#include "planning/pilot/pilot.hpp"

namespace mobiq {

/// Decides whether to fit a control variate, and with how many nodes and terms. The fit's time is
/// kept to a small share of the run's. The trials then decide whether each output keeps it.
class ControlFitter {
 public:
  explicit ControlFitter(Pilot& pilot) : pilot_(pilot) {}

  /// The sample to fit on, which is drawn when first asked for. It is null if the budget is too
  /// small. The search for a rotation uses the unrotated one too, so that it is paid for once.
  const Sample* sample(const Basis& basis);

  /// Has no terms if the user's options forbid it, the leading variable's weight has no
  /// polynomials, or too little budget is left for trials to confirm it.
  ControlVariate fit(const Basis& basis);

 private:
  /// The work that fitting one output may take, as nodes times terms.
  double allowed_work() const;

  Pilot& pilot_;
  /// Unrotated, and rotated.
  std::array<std::optional<Sample>, 2> samples_;
};

}  // namespace mobiq
