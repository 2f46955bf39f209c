// Finds the regions in which an output is in a tail, by the cross-entropy method: a normal is
// fitted to the points with the most extreme values, and the next round is drawn from it. Each
// region follows a level of its own, so one whose values fall slowly is not lost to the others.
// When all have reached the goal, a wide sweep looks for points in the tail that none of them
// explains, and those start new regions.
#pragma once

#include "estimators/tails.hpp"
#include "methods/analysis/aiming/search.hpp"

namespace mobiq {

/// The pool's values are the output times the tail's sign.
class RegionSearch final : public AimSearch {
 public:
  RegionSearch(const Tail& tail, std::size_t dim) : tail_(tail), regions_{{standard_normal(dim)}} {}

  void begin(std::uint64_t calls) override;
  void update(const Pool& pool) override;
  Round next_round(const Pool& pool, std::uint64_t spent) override;
  double log_term(double value) const override { return value <= goal_ ? 0 : -HUGE_VAL; }
  bool has_arrived() const override;
  Mixture proposal() const override;
  std::string doubt() const override;
  std::string finding() const override;

 private:
  struct Region {
    /// It is fitted to the points at or below `level`, whose probability is `mass`.
    NormalComponent fit;
    double level = HUGE_VAL, mass = 1, effective_points = 0;
    /// The direction in which the values fall; empty if none is known.
    Vector trend{};
    std::size_t trend_points = 0;
    bool at_goal = false, is_slow = false;
    /// One from the sweep is new until it has had a round, and guessed until its place is known.
    bool is_new = false, is_guessed = false;
    /// Its own rounds: all, those since it reached the goal, and the latest that gained nothing.
    int rounds = 0, rounds_at_goal = 0, stalls = 0;

    bool is_settled() const;
  };

  double goal(const Pool& pool) const;
  std::vector<Region> advance(Region region, const Pool& pool,
                              const std::vector<std::size_t>& members, std::size_t most) const;
  void prune();
  void fit_whole_tail(const Pool& pool);
  bool is_covered(std::span<const double> point) const;
  void start_regions(const Pool& pool);
  NormalComponent sweep() const;

  Tail tail_;
  std::vector<Region> regions_;
  /// The means of all regions that have been started from the sweep, or dropped.
  std::vector<Vector> visited_;
  /// One normal for all regions, with its share of the final points.
  NormalComponent whole_{.mean = {}, .share = 0};
  double goal_ = -HUGE_VAL;
  std::uint64_t calls_ = 0;
  bool has_swept_ = false, has_strays_ = false;
};

}  // namespace mobiq
