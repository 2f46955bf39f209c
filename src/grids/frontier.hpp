// The frontier of a grid is the set of indices that it lacks, although it has all their parents.
// A round takes from it what is forecast to gain most for its cost.
#pragma once

#include "grids/size_forecast.hpp"
#include "grids/surpluses.hpp"

namespace mobiq {

/// What a grid is forecast to lack, in the units of its `SurplusSizes`.
struct Remainder {
  /// The sum of the sizes of the frontier's surpluses in the integral.
  double integral = 0;
  /// The L2 norm of those in the expansion.
  double norm = 0;
};

class Frontier {
 public:
  /// The frontier offers levels to `grid`, which must outlive it and must not grow meanwhile. An
  /// index gains its share of the integral's remainder, plus `norm_weight` times its share of the
  /// squared norm's. `unexplained` is a norm that the expansion is known to lack somewhere, which
  /// makes flat axes and untried interactions worth a look.
  Frontier(SparseGrid& grid, const SurplusSizes& sizes, double norm_weight, double unexplained);

  /// Chooses indices for at most `calls` nodes, each after its parents. A child of a chosen index
  /// may be chosen too. It takes fewer if only rounding is left to gain.
  std::vector<MultiIndex> take(std::size_t calls);
  /// The remainder without the indices taken so far.
  Remainder remainder() const;
  /// How much of that remainder is forecast to show at a corner; see corners.hpp.
  double remainder_at_corner() const;

 private:
  struct Candidate {
    double gain_per_call = 0;
    MultiIndex index;
    double integral = 0, norm = 0;
    auto operator<=>(const Candidate&) const = default;
  };

  bool has(const MultiIndex& index) const { return grid_.find(index) || taken_.contains(index); }
  void choose_paired_variables();
  void note_pair(const MultiIndex& index);
  void offer_children(const MultiIndex& parent, std::uint32_t first_variable);
  void offer(MultiIndex index);
  void blame_interactions(double unexplained);
  void rank_offers();

  SparseGrid& grid_;
  SizeForecast integrals_, norms_;
  double noise_, norm_weight_;
  /// The variables that may form new pairs, and for each variable those that it is paired with.
  std::vector<std::uint32_t> paired_;
  std::vector<std::vector<std::uint32_t>> partners_;
  std::set<MultiIndex> taken_;
  std::vector<Candidate> offers_;
  /// A heap of what can be taken, and what cannot be or did not fit.
  std::vector<Candidate> candidates_, passed_over_;
  /// The remainder of the pairs that are too small to list, and the whole one at the start.
  Remainder unlisted_, at_start_;
};

}  // namespace mobiq
