// Component-by-component search for lattices and interlaced polynomial lattices.
//
// The searches are those of Nuyens and Cools (prime n), of Cools, Kuo and Nuyens (embedded in base
// 2), and of Dick, Kuo, Le Gia, Nuyens and Schwab with Goda's bound (polynomial lattices). The same
// options give the same vector on every machine. Any number of threads may search at once.
// docs/rules.md has the criteria and the limits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "mobiq/rule_files/polynomial_lattice.hpp"
#include "mobiq/rules/rule.hpp"

namespace mobiq {

/// The weights of the function space, which say how much each set u of coordinates matters: γ_u =
/// Γ_|u| Π_{j in u} γ_j. They have nothing to do with the `Weight` of a variable.
struct CoordinateWeights {
  /// γ_1, γ_2, ..., at least one for each coordinate. For a lattice they multiply the kernel
  /// Σ_{h≠0} exp(2πihx) / |h|^2α, so they weigh the squared error. A search raises each to at least
  /// 1e-6 min(1, max γ_j), so that late coordinates are still well spread.
  std::vector<double> product{};
  /// Γ_1, Γ_2, ..., for POD weights; orders past the end of the list weigh nothing. An empty list
  /// gives product weights, with all Γ_l = 1.
  std::vector<double> order{};
  /// Selects SPOD weights, for polynomial lattices only: γ_u is the sum over ν in {1..α}^u of Γ_|ν|
  /// Π_j γ_j^ν_j, with a factor 2 for each ν_j = α. Orders then run to α times the dimension, and
  /// an empty `order` means Γ_l = l!.
  bool spod = false;
};

/// What to search for. `dim`, `points` and `weights.product` must be set.
struct SearchOptions {
  enum class Kind { lattice, polynomial_lattice };
  /// The kind of rule, which must match the function that is called.
  Kind kind = Kind::lattice;
  /// The number of coordinates.
  std::size_t dim = 0;
  /// The number of points n, at most 2^30.
  std::uint64_t points = 0;
  /// A lattice of 2^m points is made good for every power of two from `min_points` to `points`. 0
  /// means `points` / 1024, but at least 64. Other rules have a single n, and need 0 or `points`.
  std::uint64_t min_points = 0;
  /// The Korobov space's α, 1 to 3; for a polynomial lattice the interlacing factor, 1 to 4.
  unsigned smoothness = 1;
  CoordinateWeights weights{};
  /// An optional callback, called after each coordinate with the number done. It may throw to end
  /// the search.
  std::function<void(std::size_t done)> progress{};
};

/// Searches for a rank-1 lattice with a small `worst_case_error`, for any n. For powers of two and
/// primes it tries all candidates, by FFT; for other large n it tries a sample. Throws InputError
/// for bad options, or if the search needs more than 8 GiB or than the process can have.
Lattice construct_lattice(const SearchOptions& options);

/// Searches for an interlaced polynomial lattice. `kind` must say so, and `points` must be a power
/// of two. It throws as `construct_lattice` does.
PolynomialLattice construct_polynomial_lattice(const SearchOptions& options);

/// Returns the worst-case error, not squared, of `lattice.generator` with `points` points, in the
/// weighted Korobov space with α = `smoothness`. It takes as many coordinates as `weights.product`
/// has. Rounding hides errors below about 1e-16 at smoothness 2 and 3, for weights near 1.
///
/// Throws InputError unless `points` is from 1 to 2^32, `smoothness` is from 1 to 3, and the
/// weights suit the lattice.
double worst_case_error(const Lattice& lattice, std::uint64_t points, unsigned smoothness,
                        const CoordinateWeights& weights);

}  // namespace mobiq
