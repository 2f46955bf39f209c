// Finds a posterior by tempering: the likelihood's power rises from 0 to 1, each time as far as the
// points so far can follow, and a mixture is fitted to them under that power. Where the
// log-likelihood is nearly quadratic, a round also tries the normal that this predicts for a far
// higher power.
#pragma once

#include "methods/analysis/aiming/search.hpp"

namespace mobiq {

/// The pool's values are the log-likelihood.
class PosteriorSearch final : public AimSearch {
 public:
  /// `subjects` are the outputs whose posterior means are wanted.
  PosteriorSearch(std::size_t dim, std::vector<std::size_t> subjects)
      : subjects_(std::move(subjects)), components_{standard_normal(dim)} {}

  void begin(std::uint64_t calls) override;
  void update(const Pool& pool) override;
  Round next_round(const Pool& pool, std::uint64_t spent) override;
  bool has_arrived() const override { return power_ == 1; }
  Mixture proposal() const override;
  std::string doubt() const override;
  std::string finding() const override;

 private:
  void raise_power(const Pool& pool);
  /// `evenness` is 0 for shares in proportion to the masses, and 1 for equal ones.
  Mixture widened_components(double evenness) const;

  std::vector<std::size_t> subjects_;
  /// There is one for each separate part of the mass, with that part as its share.
  Mixture components_;
  /// Until it arrives, guesses at higher powers; and after, a closer fit by overlapping components.
  Mixture leaps_, refined_;
  double power_ = 0;
  std::uint64_t calls_ = 0;
  std::size_t round_ = 0, polishing_round_ = 0, rounds_at_one_ = 0;
};

}  // namespace mobiq
