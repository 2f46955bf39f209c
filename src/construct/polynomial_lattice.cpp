#include <algorithm>
#include <bit>
#include <utility>

#include "construct/kernels.hpp"
#include "construct/limits.hpp"
#include "construct/search/fast_search.hpp"
#include "mobiq/construct/construct.hpp"
#include "rule_files/polynomials.hpp"

namespace mobiq {
namespace construct {
namespace {

// Without interlacing the criterion is a squared error, which decays as that of order 2 does.
unsigned decay_of(unsigned interlacing) { return std::max(interlacing, 2U); }

// Digit a of a coordinate's component l, from 1, lands at place α(a - 1) + l, which is α - l places
// ahead of where the kernel counts it.
double component_weight(unsigned interlacing, unsigned l) {
  return walsh_scale(decay_of(interlacing)) * (1 << (interlacing - l));
}

// A coordinate's kernel is Π_l (1 + weight_l kernel_l) - 1. This is its value at zero.
double coordinate_scale(unsigned interlacing) {
  double product = 1;
  for (unsigned l = 1; l <= interlacing; ++l) product *= 1 + component_weight(interlacing, l);
  return product - 1;
}

template <class Real>
PolynomialLattice search(const SearchOptions& options, const Weights& weights) {
  const std::size_t n = options.points;
  const int degree = std::countr_zero(n);
  const unsigned interlacing = options.smoothness, decay = decay_of(interlacing);
  const Orbits orbits = polynomial_orbits(degree);
  const std::size_t for_each_point =
      (Products<Real>::arrays(weights) + 2) * sizeof(Real) + sizeof(std::uint32_t);
  check_memory(options,
               static_cast<double>(n * for_each_point) + FastSearch<Real>::bytes(orbits, decay));

  PolynomialLattice lattice{rule_files::next_primitive(n), {}, interlacing};
  const auto residues = polynomial_residues(lattice.modulus);
  // The kernel reads only the place of the first 1 of q / modulus, and that is q's degree.
  std::vector<Real> kernel(n);
  for (std::size_t k = 0; k < n; ++k) kernel[k] = walsh_kernel<Real>(residues[k], degree, decay);
  FastSearch<Real> fast(orbits, std::move(kernel), decay, n);
  Products<Real> products(weights, n);

  std::vector<Real> coordinate_kernel(n), varying(n);
  const Real to_unit_size = Real(1.0) / coordinate_scale(interlacing);
  for (std::size_t j = 0; j < options.dim; ++j) {
    const auto multiplier = products.multiplier();
    std::ranges::copy(multiplier.varying, varying.begin());
    std::ranges::fill(coordinate_kernel, Real());
    for (unsigned l = 1; l <= interlacing; ++l) {
      lattice.generator.push_back(residues[1 + fast.pick({multiplier.constant, varying})]);
      const double weight = component_weight(interlacing, l);
      fast.visit_kernel([&](std::size_t start, std::span<const Real> values) {
        for (std::size_t k = start; k < start + values.size(); ++k) {
          const Real term = values[k - start] * weight;
          varying[k] = varying[k] + term * (varying[k] + multiplier.constant);
          coordinate_kernel[k] = coordinate_kernel[k] + term * (coordinate_kernel[k] + 1.0);
        }
      });
    }
    for (Real& value : coordinate_kernel) value = value * to_unit_size;
    products.include(0, coordinate_kernel);
    products.next_coordinate();
    if (options.progress) options.progress(j + 1);
  }
  return lattice;
}

}  // namespace
}  // namespace construct

PolynomialLattice construct_polynomial_lattice(const SearchOptions& options) {
  using namespace construct;
  check_options(options, SearchOptions::Kind::polynomial_lattice);
  const Weights weights = scaled_weights(with_floor(options.weights, options.dim), options.dim,
                                         options.smoothness, coordinate_scale(options.smoothness));
  return options.smoothness <= 2 ? search<double>(options, weights)
                                 : search<DoubleDouble>(options, weights);
}

}  // namespace mobiq
