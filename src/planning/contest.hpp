// Tries layouts on the model by successive halving: all on few points, the best on more.
#pragma once

#include "planning/trial.hpp"

namespace mobiq {

class Contest {
 public:
  /// A plan must reach what these saw. They are in the model's variables, unrotated.
  Contest(Pilot& pilot, const std::vector<Sample>& witnesses);

  /// The first to enter is the one to beat. A plan that has entered before is passed over.
  void enter(const Layout& layout, const ControlVariate& control = {});
  std::size_t size() const { return trials_.size(); }

  /// Gives each trial `points` points, a power of two from 64 up, and scores them.
  void run_round(std::uint64_t points);
  /// Doubles the points of those that may yet win, while there is doubt and the budget lasts. It
  /// leaves `reserve` evaluations unspent.
  void play_off(std::uint64_t reserve);

  /// The best first.
  std::vector<const Trial*> ranking() const;

 private:
  void extend(const std::vector<Trial*>& trials, std::uint64_t points);
  void measure_reach(Trial& trial);
  /// Those that are worth more points.
  std::vector<Trial*> contenders();

  Pilot& pilot_;
  const std::vector<Sample>& witnesses_;
  /// The witnesses in the rotated variables; there is one rotation at most.
  std::vector<Sample> rotated_witnesses_;
  std::list<Trial> trials_;
};

}  // namespace mobiq
