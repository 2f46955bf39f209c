// Finds a posterior by tempering, which may lose a mode on the way. So it then calls the model half
// way from the likeliest plain points to what it has found. A valley there starts another descent.
#pragma once

#include <cmath>
#include <optional>
#include <set>

#include "methods/analysis/aiming/search.hpp"
#include "methods/analysis/aiming/tempering.hpp"

namespace mobiq {

/// The pool's values are the log-likelihood, and its first round is of plain points.
class PosteriorSearch final : public AimSearch {
 public:
  /// `subjects` are the outputs whose posterior means are wanted.
  PosteriorSearch(std::size_t dim, std::vector<std::size_t> subjects)
      : subjects_(std::move(subjects)), main_(dim) {}

  void begin(std::uint64_t calls) override;
  void update(const Pool& pool) override;
  Round next_round(const Pool& pool, std::uint64_t spent) override;
  double log_term(double value) const override { return std::isnan(value) ? -HUGE_VAL : value; }
  bool has_arrived() const override { return main_.has_arrived(); }
  Mixture proposal() const override;
  std::string doubt() const override;
  std::string finding() const override;

 private:
  /// A node half way between two points of the pool.
  struct Probe {
    std::size_t start, end;
    Vector middle;
  };

  std::vector<std::size_t> probe_starts(const Pool& pool, const Vector& weights) const;
  Mixture valley_probes(const Pool& pool);
  void follow_valley(const Pool& pool);
  void advance_side(const Pool& pool);
  double effective_points(const Pool& pool) const;

  std::vector<std::size_t> subjects_;
  Tempering main_;
  /// The descent beyond a valley, while there is one.
  std::optional<Tempering> side_;
  /// A closer fit to the posterior, by overlapping components.
  Mixture refined_;
  /// Those of the last round, and the points that have started or been one.
  std::vector<Probe> probes_;
  std::set<std::size_t> probed_;
  std::size_t descents_ = 0, modes_found_ = 0, clean_rounds_ = 0;
  bool must_probe_ = true;
  std::uint64_t calls_ = 0;
  std::size_t plain_points_ = 0, round_ = 0, polishing_round_ = 0, polishing_rounds_ = 0;
};

}  // namespace mobiq
