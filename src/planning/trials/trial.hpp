// A trial is one replicate of a design's plan, on fewer points than the run will have. Its score
// forecasts how well the run would do with that plan.
#pragma once

#include <list>
#include <map>

#include "planning/design/design.hpp"
#include "planning/pilot/pilot.hpp"
#include "planning/trials/forecast.hpp"

namespace mobiq {

/// A design on trial, with the best choice of normalisation and control variates for it.
struct Trial {
  Design design;
  SamplingScheme scheme;
  std::uint64_t points = 0;
  /// The sums over 32 equal ranges of the points. With a control variate each has every watched
  /// output twice: first all with it, then all without.
  std::vector<Tally> blocks{};

  /// What the plan would miss of one watched output, in one replicate and in the whole run.
  struct Unseen {
    double by_replicate = 0;
    double by_run = 0;
    /// See `MissedMass::add_large_terms`.
    std::map<int, double> by_size{};
  };
  /// By normalisation (off, on), then in the order of the sums in `blocks`.
  std::array<std::vector<Unseen>, 2> unseen{};

  /// The result for one watched output.
  struct Outcome {
    Forecast forecast;
    Unseen unseen;
    /// Whether this output keeps the control variate. Each output decides that by its own two
    /// forecasts, with and without, before the outputs are pooled into a score.
    bool controlled = false;
    /// The forecast error, plus what a replicate would miss and what the ends leave out.
    long double error = 0;
  };
  /// Whether the sums are better divided by the sum of the weights than by n.
  bool normalise = true;
  /// For each watched output.
  std::vector<Outcome> outcomes{};
  /// In bits, and lower is better: log2(error / reference) + log2(relative time of a node) + a
  /// handicap for every trial but the first. The ratio is a root mean square over the outputs. The
  /// reference is the error that the tolerance allows, or else the first trial's. The time is that
  /// which the stated costs imply.
  double score = 0;
  /// The largest standard deviation of an output's log2(error); 0 if all are exact to rounding.
  double doubt = 0;
};

/// Whether the design is an all-Möbius lattice, whose rate is limited only by the smoothness of f.
bool may_converge_fast(const Design& design);

/// Sets the outcomes and scores from the blocks. The first trial is the one to beat.
void score_trials(const Pilot& pilot, std::list<Trial>& trials);

/// The plan for the run: the trial's design with the run's rule, the control variates that earned
/// their place, and a record of the large terms in the reference samples.
Plan winning_plan(const Pilot& pilot, const Trial& trial);

/// The n at which the trial's forecast meets the tolerance, at most the run's limit.
std::uint64_t points_needed(const Pilot& pilot, const Trial& trial);

}  // namespace mobiq
