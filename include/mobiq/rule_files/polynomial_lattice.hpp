#pragma once

#include <cstdint>
#include <vector>

#include "mobiq/rules/rule.hpp"

namespace mobiq {

/// A polynomial lattice rule in base 2. Each polynomial over GF(2) is stored as its value at 2, so
/// x³ + x + 1 is 11. The rule is not embedded: a run must use all of its points.
struct PolynomialLattice {
  /// A modulus of degree m gives 2^m points.
  std::uint64_t modulus = 0;
  /// The generating vector, with `interlacing` consecutive polynomials for each coordinate.
  std::vector<std::uint64_t> generator;
  /// The interlacing factor; 1 for a classical rule.
  unsigned interlacing = 1;
  bool operator==(const PolynomialLattice&) const = default;
};

/// Returns the same points as a net, for `Job::given_rule`, with m digits from each polynomial.
/// Throws InputError unless the modulus has degree 1 to 62, the polynomials have lower degrees, and
/// their number is a positive multiple of `interlacing`.
DigitalNet to_digital_net(const PolynomialLattice& lattice);

}  // namespace mobiq
