#include "problem/variables/copula.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "core/require.hpp"

namespace mobiq {

std::vector<std::vector<std::size_t>> dependent_sets(const std::vector<double>& matrix,
                                                     std::size_t dim) {
  std::vector<std::vector<std::size_t>> sets;
  std::vector<bool> placed(dim);
  for (std::size_t first = 0; first < dim; ++first) {
    if (placed[first]) continue;
    std::vector<std::size_t>& set = sets.emplace_back(1, first);
    placed[first] = true;
    for (std::size_t at = 0; at < set.size(); ++at) {
      for (std::size_t j = 0; j < dim; ++j) {
        if (placed[j] || (matrix[set[at] * dim + j] == 0 && matrix[j * dim + set[at]] == 0))
          continue;
        placed[j] = true;
        set.push_back(j);
      }
    }
    std::ranges::sort(set);
  }
  return sets;
}

CovarianceFactor correlation_factor(const std::vector<double>& correlation, std::size_t dim) {
  // A diagonal that was computed may miss 1 in its last digits.
  constexpr double rounding = 1e-9;
  for (std::size_t j = 0; j < dim; ++j) {
    require(std::abs(correlation[j * dim + j] - 1) <= rounding, "--correlation has ",
            correlation[j * dim + j], " on its diagonal, in row ", j + 1,
            ", where a correlation is 1; divide a covariance by the deviations first");
  }
  const auto sets = dependent_sets(correlation, dim);
  // The whole matrix is checked first, so that a message counts its rows as the user does.
  CovarianceFactor whole = covariance_factor(correlation, dim, "correlation");
  for (std::size_t s = 0; sets.size() > 1 && s < sets.size(); ++s) {
    const std::vector<std::size_t>& set = sets[s];
    std::vector<double> block;
    for (const std::size_t i : set) {
      for (const std::size_t j : set) block.push_back(correlation[i * dim + j]);
      std::fill_n(&whole.matrix[i * dim], dim, 0.0);
    }
    const std::vector<double> factor = covariance_factor(block, set.size(), "correlation").matrix;
    for (std::size_t at = 0; at < factor.size(); ++at)
      whole.matrix[set[at / set.size()] * dim + set[at % set.size()]] = factor[at];
  }
  // Mending a rounded matrix moves its diagonal, and each score must keep the variance 1.
  for (std::size_t i = 0; i < dim; ++i) {
    const auto row = std::span(whole.matrix).subspan(i * dim, dim);
    const double length = std::sqrt(std::inner_product(row.begin(), row.end(), row.begin(), 0.0));
    for (double& entry : row) entry /= length;
  }
  return whole;
}

}  // namespace mobiq
