#pragma once

#include <string>

#include "methods/analysis/aiming/pool.hpp"

namespace mobiq {

/// Moves a mixture, round by round, to where a statistic has its mass. It never calls the model:
/// its owner draws each round, and adds the points to the pool.
class AimSearch {
 public:
  struct Round {
    Mixture mixture;
    /// 0 if the search has no use for more.
    std::size_t points = 0;
  };

  virtual ~AimSearch() = default;

  /// Starts to look again, with rounds that suit so many calls for the search and its final sample.
  virtual void begin(std::uint64_t calls) = 0;
  /// Takes in the pool's last round.
  virtual void update(const Pool& pool) = 0;
  /// `spent` counts the calls since `begin`.
  virtual Round next_round(const Pool& pool, std::uint64_t spent) = 0;

  /// The logarithm of what a point with this value adds to the mass, for the weight 1.
  virtual double log_term(double value) const = 0;
  /// Whether it has found the mass, so that `proposal` is worth a final sample.
  virtual bool has_arrived() const = 0;
  virtual Mixture proposal() const = 0;
  /// Why a sample from the proposal may lack some of the mass; empty if it knows of no reason.
  virtual std::string doubt() const = 0;
  /// What it has found, for the plan's summary.
  virtual std::string finding() const = 0;
};

}  // namespace mobiq
