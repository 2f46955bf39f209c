#include <algorithm>
#include <bit>
#include <utility>

#include "construct/kernels.hpp"
#include "construct/limits.hpp"
#include "construct/search/fast_search.hpp"
#include "construct/search/sampled_search.hpp"
#include "core/primes.hpp"
#include "mobiq/construct/construct.hpp"

namespace mobiq {
namespace construct {
namespace {

std::uint64_t first_good_size(const SearchOptions& options) {
  const std::uint64_t n = options.points;
  if (!std::has_single_bit(n)) return n;
  if (options.min_points != 0) return options.min_points;
  return std::min(n, std::max<std::uint64_t>(n / 1024, 64));
}

template <class Real>
std::vector<std::uint64_t> search(const SearchOptions& options, const Weights& weights) {
  const std::uint64_t n = options.points, size = n / 2 + 1;
  const auto array_bytes = [&](std::size_t arrays) {
    return static_cast<double>(size * (arrays * sizeof(Real) + sizeof(std::uint32_t)));
  };
  if (n < 3 || !(std::has_single_bit(n) || is_prime(n))) {
    check_memory(options, array_bytes(Products<Real>::arrays(weights) + 2));
    return sampled_search<Real>(options, weights);
  }

  const Orbits orbits = lattice_orbits(n);
  const unsigned decay = 2 * options.smoothness;
  check_memory(options, array_bytes(Products<Real>::arrays(weights)) +
                            FastSearch<Real>::bytes(orbits, decay));
  const auto residues = lattice_residues(n);
  std::vector<Real> kernel(size);
  for (std::size_t k = 0; k < size; ++k) {
    kernel[k] = korobov_kernel<Real>(residues[k], n, options.smoothness);
  }
  FastSearch<Real> fast(orbits, std::move(kernel), decay, first_good_size(options));
  Products<Real> products(weights, size);
  std::vector<std::uint64_t> generator;
  for (std::size_t j = 0; j < options.dim; ++j) {
    generator.push_back(residues[orbits.back().start + fast.pick(products.multiplier())]);
    fast.visit_kernel([&](std::size_t start, auto values) { products.include(start, values); });
    products.next_coordinate();
    if (options.progress) options.progress(j + 1);
  }
  return generator;
}

}  // namespace
}  // namespace construct

Lattice construct_lattice(const SearchOptions& options) {
  using namespace construct;
  check_options(options, SearchOptions::Kind::lattice);
  const Weights weights = scaled_weights(with_floor(options.weights, options.dim), options.dim,
                                         options.smoothness, korobov_scale(options.smoothness));
  return {options.points, options.smoothness == 1 ? search<double>(options, weights)
                                                  : search<DoubleDouble>(options, weights)};
}

}  // namespace mobiq
