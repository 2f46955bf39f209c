#include "construct/search/orbits.hpp"

#include <algorithm>
#include <bit>

#include "rule_files/polynomials.hpp"

namespace mobiq::construct {
namespace {

using namespace rule_files;

std::uint64_t primitive_root(std::uint64_t prime) {
  const auto times = [&](std::uint64_t a, std::uint64_t b) { return a * b % prime; };
  std::uint64_t root = 2;
  while (!has_order(root, prime - 1, times)) ++root;
  return root;
}

}  // namespace

Orbits lattice_orbits(std::uint64_t n) {
  if (!std::has_single_bit(n)) return {{0, 1, 1, 1}, {1, n / 2, 2, n}};
  Orbits orbits{{0, 1, 1, 1}, {1, 1, 1, 2}};
  for (std::uint64_t points = 4; points <= n; points *= 2) {
    orbits.push_back({orbits.back().end(), points / 4, 2, points});
  }
  return orbits;
}

std::vector<std::uint32_t> lattice_residues(std::uint64_t n) {
  // Up to sign, the odd residues of a power of two are the powers of 5.
  const std::uint64_t root = std::has_single_bit(n) ? 5 : primitive_root(n);
  std::vector<std::uint32_t> residues;
  residues.reserve(n / 2 + 1);
  for (const Orbit& orbit : lattice_orbits(n)) {
    std::uint64_t k = n / orbit.points % n;
    for (std::size_t i = 0; i < orbit.length; ++i, k = k * root % n) {
      residues.push_back(static_cast<std::uint32_t>(std::min(k, n - k)));
    }
  }
  return residues;
}

Orbits polynomial_orbits(int degree) {
  const std::uint64_t points = std::uint64_t{1} << degree;
  return {{0, 1, 1, 1}, {1, points - 1, 1, points}};
}

std::vector<std::uint32_t> polynomial_residues(std::uint64_t modulus) {
  std::vector<std::uint32_t> residues(std::bit_floor(modulus));
  std::uint64_t power = 1;
  for (std::size_t i = 1; i < residues.size(); ++i, power = times_x(power, modulus)) {
    residues[i] = static_cast<std::uint32_t>(power);
  }
  return residues;
}

}  // namespace mobiq::construct
