// Finds a posterior by tempering, which may lose a mode on the way. So it then calls the model half
// way from the likeliest plain points to what it has found. A valley there starts another descent.
#pragma once

#include <optional>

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
  bool has_arrived() const override { return main_.has_arrived(); }
  Mixture proposal() const override;
  std::string doubt() const override;
  std::string finding() const override;

 private:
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
  /// The plain points whose probes are in the last round, with those probes; and the plain points
  /// that have started a descent.
  std::vector<std::pair<std::size_t, Vector>> probes_;
  std::vector<std::size_t> followed_;
  bool must_probe_ = true;
  std::uint64_t calls_ = 0;
  std::size_t plain_points_ = 0, round_ = 0, polishing_round_ = 0, polishing_rounds_ = 0;
};

}  // namespace mobiq
