#pragma once

#include <optional>

#include "core/random.hpp"
#include "mobiq/rules/rule.hpp"
#include "rules/kernels.hpp"

namespace mobiq {

/// How many coordinates `rule` has.
std::size_t rule_dim(const Rule& rule);
/// How many points `rule` was made for.
std::uint64_t rule_points(const Rule& rule);
/// Whether the first 2^m points of `rule` are a rule of their own, for every m.
bool is_embedded(const Rule& rule);
/// Whether `rule` is of no use with fewer than all of its points: a lattice that is not embedded,
/// or a net whose first half fills only half of the cube, as a polynomial lattice's does.
bool needs_all_points(const Rule& rule);

/// How one replicate randomises a rule.
struct Randomisation {
  /// The source of the shift, which is modulo 1 for a lattice and digital for a net. Without a key
  /// nothing is random.
  std::optional<RandomKey> key;
  /// Also multiplies a net's matrices, before interlacing, by random lower triangular ones.
  bool scramble = false;
  /// Also flips each digit of a net's coordinates by a hash of the digits before it, as in Owen's
  /// nested scramble. That would spoil the higher order of an interlaced net.
  bool nested = false;
};

/// Generates any range of the points of one randomisation of a rule. A coordinate u in [0, 1) is
/// given as the integer 2^64 u.
class PointSet {
 public:
  /// Serves the indices below `points` in the first `dim` coordinates. Past its own size, an
  /// embedded lattice goes on with fixed pseudo-random digits in z: still a lattice, but
  /// unsearched.
  PointSet(const Rule& rule, std::size_t dim, std::uint64_t points, const Randomisation& random);

  /// Writes one coordinate of `count` points from index `first`. `out` needs room for
  /// `count + batch_padding` values.
  void generate(std::size_t coordinate, std::uint64_t first, std::size_t count,
                std::uint64_t* out) const;

 private:
  std::vector<std::uint64_t> shifts_;
  Combine combine_ = Combine::exclusive_or;
  /// If this is set, the columns have their bits in reverse order.
  bool nested_ = false;
  std::vector<std::vector<std::uint64_t>> columns_;
  std::optional<Lattice> single_lattice_;
};

}  // namespace mobiq
