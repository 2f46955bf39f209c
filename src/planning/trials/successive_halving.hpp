#pragma once

#include "planning/trials/trial.hpp"

namespace mobiq {

/// Compares designs by running them on the model: all on few points, then those that may yet win on
/// twice as many, and so on. Call `enter` for each, `run_round` once, perhaps `run_further_rounds`,
/// and then `ranking`.
class SuccessiveHalving {
 public:
  /// Each trial is charged with what it would miss of the `references`, which are in the unrotated
  /// variables and must outlive this.
  SuccessiveHalving(Pilot& pilot, const std::vector<Sample>& references);

  /// The first to enter is the one to beat. A plan that has entered before is passed over.
  void enter(const Design& design, const ControlVariate& control = {});
  std::size_t size() const { return trials_.size(); }

  /// Gives each trial `points` points, a power of two from 64 up, and scores them.
  void run_round(std::uint64_t points);
  /// Doubles the points of the trials whose scores are within noise of the best, until the winner
  /// is clear or the budget is used. It leaves `reserve` evaluations unspent.
  void run_further_rounds(std::uint64_t reserve);

  /// The trials, the lowest score first.
  std::vector<const Trial*> ranking() const;

 private:
  void extend(const std::vector<Trial*>& trials, std::uint64_t points);
  void measure_missed_mass(Trial& trial);
  /// The trials that are worth more points.
  std::vector<Trial*> contenders();

  Pilot& pilot_;
  const std::vector<Sample>& references_;
  /// The references in the rotated variables; there is one rotation at most.
  std::vector<Sample> rotated_references_;
  std::list<Trial> trials_;
};

}  // namespace mobiq
