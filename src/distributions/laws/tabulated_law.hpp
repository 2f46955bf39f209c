#pragma once

#include <mutex>

#include "distributions/laws/score_table.hpp"

namespace mobiq {

/// A law with its table, which takes milliseconds and so is made when it is first needed. Threads
/// may share one.
class TabulatedLaw {
 public:
  explicit TabulatedLaw(Law law) : law_(std::move(law)) {}

  const Law& law() const { return law_; }
  const ScoreTable& table() const;

 private:
  Law law_;
  mutable std::once_flag made_;
  mutable std::optional<ScoreTable> table_;
};

/// The weight that is the density of `law`. Throws InputError if doubles cannot resolve it.
Density density_of_law(Law law, std::string description);

}  // namespace mobiq
