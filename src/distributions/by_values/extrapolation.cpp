#include "distributions/by_values/extrapolation.hpp"

#include <algorithm>

namespace mobiq {
namespace {

/// Removing more geometric terms than this only amplifies rounding errors.
constexpr std::size_t most_geometric_terms = 6;
/// An estimate is compared with so many before it, since fewer often agree by chance.
constexpr std::size_t compared_estimates = 4;
/// The steadiest of many estimates looks better than it is, so its spread is multiplied by this.
constexpr long double selection_margin = 10;

/// Entry [j][k] is the limit if j + 1 geometric terms explain the sequence up to its term k.
std::vector<std::vector<long double>> shanks_table(const std::vector<long double>& sequence) {
  std::vector<std::vector<long double>> table;
  std::vector<long double> even = sequence, odd(sequence.size());
  for (std::size_t order = 1; order <= most_geometric_terms; ++order) {
    for (std::size_t k = sequence.size(); k-- > 2 * order - 1;) {
      odd[k] = odd[k - 1] + 1 / (even[k] - even[k - 1]);
    }
    for (std::size_t k = sequence.size(); k-- > 2 * order;) {
      // Equal neighbours divide by 0, and mean that the column has converged.
      const long double next = even[k - 1] + 1 / (odd[k] - odd[k - 1]);
      if (std::isfinite(next)) even[k] = next;
    }
    table.push_back(even);
  }
  return table;
}

}  // namespace

SequenceLimit limit_of_sequence(const std::vector<long double>& sequence,
                                const std::vector<long double>& errors) {
  const auto table = shanks_table(sequence);
  SequenceLimit best;
  for (std::size_t k = sequence.size(); k-- > 0;) {
    for (std::size_t j = 0; j < table.size() && 2 * (j + 1) + compared_estimates <= k; ++j) {
      const long double value = table[j][k];
      long double error = 0;
      for (std::size_t back = 1; back <= compared_estimates; ++back) {
        error = std::max(error, selection_margin * std::abs(value - table[j][k - back]));
      }
      if (!errors.empty()) error += errors[k];
      if (error < best.error && std::abs(value - best.value) <= best.error) {
        best = {value, error};
      }
    }
  }
  return best;
}

}  // namespace mobiq
