// Tries designs on the model by successive halving: all on few points, the best on more.
#pragma once

#include "planning/choosing/trial.hpp"

namespace mobiq {

class SuccessiveHalving {
 public:
  /// A plan must reach what these saw. They are in the model's variables, unrotated.
  SuccessiveHalving(Pilot& pilot, const std::vector<Sample>& references);

  /// The first to enter is the one to beat. A plan that has entered before is passed over.
  void enter(const Design& design, const ControlVariate& control = {});
  std::size_t size() const { return trials_.size(); }

  /// Gives each trial `points` points, a power of two from 64 up, and scores them.
  void run_round(std::uint64_t points);
  /// Doubles the points of those that may yet win, while there is doubt and the budget lasts. It
  /// leaves `reserve` evaluations unspent.
  void run_further_rounds(std::uint64_t reserve);

  /// The best first.
  std::vector<const Trial*> ranking() const;

 private:
  void extend(const std::vector<Trial*>& trials, std::uint64_t points);
  void measure_missed_mass(Trial& trial);
  /// Those that are worth more points.
  std::vector<Trial*> contenders();

  Pilot& pilot_;
  const std::vector<Sample>& references_;
  /// The witnesses in the rotated variables; there is one rotation at most.
  std::vector<Sample> rotated_references_;
  std::list<Trial> trials_;
};

}  // namespace mobiq
