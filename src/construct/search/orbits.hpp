// The order of points and candidates that makes the search a cyclic correlation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace mobiq::construct {

/// Points that multiplication by a candidate permutes among themselves: candidate i rotates them by
/// i places.
struct Orbit {
  std::size_t start;
  std::size_t length;    ///< divides the length of the next orbit
  double copies;         ///< 2 if each point stands for its mirror image too
  std::uint64_t points;  ///< of the rule made of this orbit and those before it

  std::size_t end() const { return start + length; }
};

/// The first orbit is the origin alone. The last has one point for each candidate.
using Orbits = std::vector<Orbit>;

/// The orbits of a lattice whose n is a prime or a power of two, and at least 3.
Orbits lattice_orbits(std::uint64_t n);
/// The k of each point k/n in those orbits, at most n/2. The last orbit lists the candidates.
std::vector<std::uint32_t> lattice_residues(std::uint64_t n);

/// The orbits of a polynomial lattice of 2^degree points.
Orbits polynomial_orbits(int degree);
/// Zero, then the powers of x modulo a primitive `modulus`, which are the candidates.
std::vector<std::uint32_t> polynomial_residues(std::uint64_t modulus);

}  // namespace mobiq::construct
