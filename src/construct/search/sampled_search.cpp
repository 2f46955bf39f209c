#include "construct/search/sampled_search.hpp"

#include <algorithm>
#include <span>

#include "construct/kernels.hpp"
#include "construct/products.hpp"
#include "core/random.hpp"

namespace mobiq::construct {
namespace {

// The search for one component tries about this many candidates times points.
constexpr std::uint64_t work_budget = std::uint64_t{1} << 23;
constexpr std::uint64_t fewest_candidates = 32;

// z and n - z are equally good, so only the lower half is searched.
std::vector<std::uint32_t> coprime_half(std::uint64_t n) {
  std::vector<bool> shares_factor(n / 2 + 1);
  std::vector<std::uint32_t> candidates{1};
  for (std::uint32_t z = 2; z <= n / 2; ++z) {
    if (shares_factor[z]) continue;
    if (n % z != 0) {
      candidates.push_back(z);
      continue;
    }
    for (std::uint64_t multiple = z; multiple <= n / 2; multiple += z)
      shares_factor[multiple] = true;
  }
  return candidates;
}

// `out[k]` becomes the kernel at k z / n, from `table`, the kernel at k / n up to k = n / 2.
template <class Real>
void kernel_along(std::uint64_t z, std::uint64_t n, const std::vector<Real>& table,
                  std::vector<Real>& out) {
  std::uint64_t residue = 0;
  for (Real& value : out) {
    value = table[std::min(residue, n - residue)];
    residue = std::min(residue + z, residue + z - n);
  }
}

// This leaves out the origin and the point 1/2, which every candidate leaves in place.
template <class Real>
DoubleDouble moving_sum(std::span<const Real> multiplier, const std::vector<Real>& kernel,
                        std::uint64_t n) {
  // Short runs keep the running sums, and so their rounding, small.
  constexpr std::uint64_t run = 16;
  const std::uint64_t end = (n + 1) / 2;
  DoubleDouble total;
  for (std::uint64_t start = 1; start < end; start += run) {
    Real sum = 0.0;
    for (auto k = start; k < std::min(start + run, end); ++k) sum = sum + multiplier[k] * kernel[k];
    total = total + sum;
  }
  return total;
}

}  // namespace

template <class Real>
std::vector<std::uint64_t> sampled_search(const SearchOptions& options, const Weights& weights) {
  const std::uint64_t n = options.points, size = n / 2 + 1;
  std::vector<Real> table(size), kernel(size);
  for (std::uint64_t k = 0; k < size; ++k)
    table[k] = korobov_kernel<Real>(k, n, options.smoothness);
  Products<Real> products(weights, size);

  // The first `unused` candidates are on offer. When none is left, all are again.
  auto candidates = coprime_half(n);
  std::size_t unused = candidates.size();
  std::vector<std::uint64_t> generator;
  for (std::size_t j = 0; j < options.dim; ++j) {
    std::size_t best = 0;
    if (j > 0) {
      const auto multiplier = products.multiplier().varying;
      const auto count =
          std::min<std::size_t>(unused, std::max(work_budget / size, fewest_candidates));
      DoubleDouble least;
      for (std::size_t i = 0; i < count; ++i) {
        std::swap(candidates[i], candidates[i + RandomKey(j)[i].bits() % (unused - i)]);
        kernel_along(candidates[i], n, table, kernel);
        const DoubleDouble sum = moving_sum(multiplier, kernel, n);
        if (i > 0 && (sum - least).high >= 0) continue;
        best = i;
        least = sum;
      }
    }
    generator.push_back(candidates[best]);
    std::swap(candidates[best], candidates[--unused]);
    if (unused == 0) unused = candidates.size();
    kernel_along(generator.back(), n, table, kernel);
    products.include(0, kernel);
    products.next_coordinate();
    if (options.progress) options.progress(j + 1);
  }
  return generator;
}

template std::vector<std::uint64_t> sampled_search<double>(const SearchOptions&, const Weights&);
template std::vector<std::uint64_t> sampled_search<DoubleDouble>(const SearchOptions&,
                                                                 const Weights&);

}  // namespace mobiq::construct
