// Point sets in the unit cube, as plain data.
#pragma once

#include <cstddef>
#include <cstdint>
#include <variant>
#include <vector>

namespace mobiq {

/// The most points that a rule may have. Index arithmetic is exact up to here.
inline constexpr std::uint64_t max_points = std::uint64_t{1} << 62;

/// The rank-1 lattice {i z / n mod 1}. If n is a power of two, its points come in radical-inverse
/// order, so that the first 2^m of them are the lattice of 2^m points with the same z.
struct Lattice {
  std::uint64_t points = 0;              ///< n; 0 if unknown, as in a file that lists only z
  std::vector<std::uint64_t> generator;  ///< z, with a component for each coordinate
  bool operator==(const Lattice&) const = default;
};

/// A digital net in base 2, given by its generating matrices.
struct DigitalNet {
  /// `matrices[j][k]` is column k of matrix j, with its first row in bit 63. Matrices of m columns
  /// give 2^m points.
  std::vector<std::vector<std::uint64_t>> matrices;
  /// The digits of this many consecutive matrices are interlaced into one coordinate, which gives a
  /// net of higher order. 1 gives a classical net.
  unsigned interlacing = 1;
  bool operator==(const DigitalNet&) const = default;
};

/// The Sobol' sequence with Joe and Kuo's direction numbers.
struct Sobol {
  /// The interlacing factor, 1 to 4. The sequence has 3,667 / `order` coordinates.
  unsigned order = 1;
  bool operator==(const Sobol&) const = default;
};

/// Any point set that a run can use.
using Rule = std::variant<Lattice, DigitalNet, Sobol>;

}  // namespace mobiq
