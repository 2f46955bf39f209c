// Walks toward one end of a variable's range, to learn how near to it the model can be trusted and
// how much of the integral lies nearer still.
#pragma once

#include <span>
#include <vector>

#include "distributions/density.hpp"

namespace mobiq {

enum class End { low, high };

/// Steps toward an end along rungs, places whose distances from it form a geometric sequence, and
/// fits a power to the last values. It stops where the model fails or its values turn to rounding
/// noise; the last trusted rung is the limit. The caller alternates `wanted` and `take` until
/// nothing is wanted. A line is one output as this variable moves and the others stay fixed.
class EndApproach {
 public:
  /// How far to go if the model neither fails nor turns to noise.
  enum class Depth { only_if_singular, until_negligible, all_the_way };

  /// The rungs stay where the weight times the distance is within these.
  struct MassLimits {
    double least = 0, most = 0;
  };

  /// `reach` is the distance from the range's finite end to the far side of the mass. If `end` is
  /// infinite, the rungs lead away from the other end, which must be finite.
  EndApproach(const Density& density, End end, double reach, MassLimits masses, Depth depth);

  /// The places at which it needs values next; none once it has finished.
  std::vector<double> wanted() const;
  /// `values[line][i]` belongs to `wanted()[i]`, and is not finite if the model failed there.
  void take(const std::vector<std::vector<double>>& values);
  /// Goes on until the rest is negligible, if it stopped because the values are smooth.
  void go_on();

  /// Whether it has gone far enough to tell divergence, even if it has not finished.
  bool has_gone_far() const;

  // These hold once it has finished.

  /// Whether a logarithmic map may put its nodes up to `limit()`.
  bool has_limit() const;
  double limit() const;
  /// Whether the values approach the end more slowly than a smooth function's would.
  bool is_singular() const;

  struct Remainder {
    /// A bound on the error in a line's integral from stopping at the limit.
    double bound = 0;
    bool diverges = false;
  };
  Remainder remainder(std::size_t line) const;

 private:
  struct Rung {
    /// Steps of the geometric sequence from the first rung.
    int step = 0;
    double x = 0, distance = 0;
    /// The weight at x times the distance, for a weight of mass 1.
    double mass = 0;
  };
  enum class State { walking, testing_for_noise, regular, arrived, failed, noisy };

  void examine();
  bool has_room_for_noise_test(std::size_t rung) const;
  bool breaks_trend(std::size_t rung) const;
  double bend(std::size_t line, std::size_t rung) const;
  bool starts_to_bend(std::size_t line, std::size_t rung) const;
  bool collapses(std::size_t line, std::size_t rung) const;
  bool take_noise_test(const std::vector<std::vector<double>>& values);
  bool is_negligible() const;
  /// The last rung before `end` that ends a run of three at equal steps; 0 if there is none.
  std::size_t last_rung_before(std::size_t end) const;
  std::size_t last_rung() const { return last_rung_before(trusted_); }
  double term(std::size_t line, std::size_t rung) const;
  Remainder remainder_inward(std::size_t line, std::size_t k) const;
  Remainder remainder_outward(std::size_t line, std::size_t k) const;

  bool outward_;
  /// The finite end, and the sign of x - origin.
  double origin_, direction_;
  double reach_;
  /// 1 + e beside a pole of the weight like t^e. Only a pole's e is known well, and leaving out a
  /// positive one errs on the safe side.
  double pole_power_ = 1;
  /// The limit, if the rungs stop only because nodes past them would have no weight.
  double weightless_limit_ = NAN;
  Depth depth_;
  /// Later rungs are a long step apart.
  int single_steps_ = 0;
  std::vector<Rung> rungs_;
  std::vector<std::vector<double>> lines_;
  /// For each line, how far its values scatter where they have turned to noise.
  std::vector<double> noise_;
  /// For each line, the first rung at which cancellation has cost it digits; 0 if there is none.
  std::vector<std::size_t> cancelling_from_;
  std::size_t trusted_ = 0;
  unsigned noise_tests_ = 0;
  State state_ = State::walking;
};

}  // namespace mobiq
