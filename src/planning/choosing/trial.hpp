// What a trial of a design says about the run that would use it.
#pragma once

#include <list>
#include <map>

#include "planning/choosing/forecast.hpp"
#include "planning/design/design.hpp"
#include "planning/measuring/pilot.hpp"

namespace mobiq {

/// A design on trial, with the best choice of normalisation and control variates for it.
struct Trial {
  Design design;
  SamplingScheme scheme;
  std::uint64_t points = 0;
  std::vector<Tally> blocks{};

  /// What the plan would miss of one watched output, in one replicate and in the whole run.
  struct Unseen {
    double by_replicate = 0;
    double by_run = 0;
    /// See `Reach::add_large_terms`.
    std::map<int, double> by_size{};
  };
  /// By normalisation (off, on), then in the order of the sums in `blocks`.
  std::array<std::vector<Unseen>, 2> unseen{};

  struct Outcome {
    Forecast forecast;
    Unseen unseen;
    bool controlled = false;
    /// The forecast with what a replicate would miss.
    long double error = 0;
  };
  bool normalise = true;
  /// For each watched output.
  std::vector<Outcome> outcomes{};
  /// log2 of the error beside the first trial's, or beside the tolerance, with a charge for time.
  double score = 0;
  double doubt = 0;
};

/// Whether the design makes the integrand periodic and smooth, for a lattice.
bool may_converge_fast(const Design& design);

/// Sets the outcomes and scores from the blocks. The first trial is the one to beat.
void score_trials(const Pilot& pilot, std::list<Trial>& trials);

/// The plan of the run.
Plan winning_plan(const Pilot& pilot, const Trial& trial);

/// The n at which the trial's forecast meets the tolerance, at most the run's limit.
std::uint64_t points_needed(const Pilot& pilot, const Trial& trial);

}  // namespace mobiq
