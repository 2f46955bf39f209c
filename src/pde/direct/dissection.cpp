#include "pde/direct/dissection.hpp"

#include <algorithm>
#include <limits>
#include <span>

namespace mobiq::pde {
namespace {

/// Neighbours differ by at most 1 in height along each of these, so any level set separates.
using Normal = std::array<std::ptrdiff_t, 3>;
constexpr std::array<Normal, 13> normals{{{1, 0, 0},
                                          {0, 1, 0},
                                          {1, 1, 0},
                                          {1, -1, 0},
                                          {0, 0, 1},
                                          {1, 0, 1},
                                          {1, 0, -1},
                                          {0, 1, 1},
                                          {0, 1, -1},
                                          {1, 1, 1},
                                          {1, 1, -1},
                                          {1, -1, 1},
                                          {1, -1, -1}}};
constexpr std::array<std::size_t, 3> normals_in_dim{1, 4, 13};

std::ptrdiff_t height(const Normal& normal, const Index& at) {
  std::ptrdiff_t sum = 0;
  for (std::size_t axis = 0; axis < 3; ++axis)
    sum += normal[axis] * static_cast<std::ptrdiff_t>(at[axis]);
  return sum;
}

/// A separator: the nodes whose height along `normal` is `level`. A lower score is better.
struct Cut {
  Normal normal{};
  std::ptrdiff_t level = 0;
  double score = std::numeric_limits<double>::infinity();
};

/// Finds the cut that minimises its own nodes / (nodes below × nodes above).
Cut best_cut(std::span<const Index> nodes, std::size_t dim) {
  Cut best;
  std::vector<std::size_t> counts;
  for (const Normal& normal : std::span(normals).first(normals_in_dim[dim - 1])) {
    std::ptrdiff_t low = height(normal, nodes[0]), high = low;
    for (const Index& at : nodes) {
      low = std::min(low, height(normal, at));
      high = std::max(high, height(normal, at));
    }
    counts.assign(high - low + 1, 0);
    for (const Index& at : nodes) ++counts[height(normal, at) - low];
    std::size_t below = counts[0];
    for (std::ptrdiff_t level = low + 1; level < high; ++level) {
      const std::size_t on = counts[level - low], above = nodes.size() - below - on;
      const double score = static_cast<double>(on) / static_cast<double>(below * above);
      if (score < best.score) best = {normal, level, score};
      below += on;
    }
  }
  return best;
}

void dissect(std::span<Index> nodes, std::size_t dim) {
  if (nodes.size() < 3) return;
  const Cut cut = best_cut(nodes, dim);
  if (cut.normal == Normal{}) return;
  const auto upper = std::stable_partition(nodes.begin(), nodes.end(), [&](const Index& at) {
    return height(cut.normal, at) < cut.level;
  });
  const auto separator = std::stable_partition(
      upper, nodes.end(), [&](const Index& at) { return height(cut.normal, at) > cut.level; });
  dissect({nodes.begin(), upper}, dim);
  dissect({upper, separator}, dim);
}

}  // namespace

std::vector<Index> nested_dissection(const Grid& grid) {
  std::vector<Index> nodes;
  for_each_index(grid.first_free(), grid.end_free(), [&](const Index& at) { nodes.push_back(at); });
  dissect(nodes, grid.dim);
  return nodes;
}

}  // namespace mobiq::pde
