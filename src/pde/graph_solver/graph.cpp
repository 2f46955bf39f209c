#include "pde/graph_solver/graph.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mobiq::pde {
namespace {

/// Each side of a cut keeps at least this share of the nodes.
constexpr double least_side = 0.25;

std::vector<Point> cut_normals(std::size_t dim) {
  if (dim == 2) return {{1, 0}, {0, 1}, {1, 1}, {1, -1}, {5, 2}, {2, 5}, {5, -2}, {2, -5}};
  return {{1, 0, 0}, {0, 1, 0},  {0, 0, 1}, {1, 1, 0}, {1, -1, 0},
          {1, 0, 1}, {1, 0, -1}, {0, 1, 1}, {0, 1, -1}};
}

class PlaneDissection {
 public:
  PlaneDissection(const Graph& graph, std::size_t dim, const std::vector<Point>& places)
      : graph_(graph), places_(places), normals_(cut_normals(dim)), rank_(graph.nodes(), outside) {}

  /// Puts one side first, then the other, and last the nodes that separate them.
  void order(std::span<std::uint32_t> nodes) {
    if (nodes.size() < 3) return;
    Cut best;
    std::vector<std::uint32_t> line(nodes.begin(), nodes.end());
    for (const Point& normal : normals_) {
      sort_along(normal, line);
      improve(best, line);
      std::ranges::reverse(line);
      improve(best, line);
    }
    if (best.line.empty()) return;
    const std::vector<std::size_t> reach = reach_of(best.line);
    std::array<std::vector<std::uint32_t>, 3> parts;
    for (std::size_t k = 0; k < nodes.size(); ++k)
      parts[k >= best.place ? 1 : reach[k] < best.place ? 0 : 2].push_back(best.line[k]);
    auto next = nodes.begin();
    for (const auto& part : parts) next = std::ranges::copy(part, next).out;
    order(nodes.first(parts[0].size()));
    order(nodes.subspan(parts[0].size(), parts[1].size()));
  }

 private:
  static constexpr std::uint32_t outside = ~std::uint32_t{0};

  /// The nodes of `line` before `place` that have a neighbour after it are the separator.
  struct Cut {
    double cost = HUGE_VAL;
    std::size_t place = 0;
    std::vector<std::uint32_t> line{};
  };

  void sort_along(const Point& normal, std::vector<std::uint32_t>& line) const {
    std::vector<std::pair<double, std::uint32_t>> keyed;
    keyed.reserve(line.size());
    for (const std::uint32_t node : line) {
      const Point& at = places_[node];
      keyed.emplace_back(normal[0] * at[0] + normal[1] * at[1] + normal[2] * at[2], node);
    }
    std::ranges::sort(keyed);
    for (std::size_t k = 0; k < line.size(); ++k) line[k] = keyed[k].second;
  }

  /// For each node of the line, the place of its last neighbour, or its own.
  std::vector<std::size_t> reach_of(const std::vector<std::uint32_t>& line) {
    for (std::uint32_t k = 0; k < line.size(); ++k) rank_[line[k]] = k;
    std::vector<std::size_t> reach(line.size());
    for (std::size_t k = 0; k < line.size(); ++k) {
      reach[k] = k;
      for (const auto [other, edge] : graph_.links(line[k]))
        reach[k] =
            rank_[other] == outside ? reach[k] : std::max<std::size_t>(reach[k], rank_[other]);
    }
    for (const std::uint32_t node : line) rank_[node] = outside;
    return reach;
  }

  void improve(Cut& best, const std::vector<std::uint32_t>& line) {
    std::vector<std::size_t> ending(line.size());
    for (const std::size_t reach : reach_of(line)) ++ending[reach];
    const auto count = static_cast<double>(line.size());
    const double before = best.cost;
    double first_side = 0;
    for (std::size_t place = 1; place < line.size(); ++place) {
      first_side += static_cast<double>(ending[place - 1]);
      const double separator = static_cast<double>(place) - first_side;
      const double second_side = count - static_cast<double>(place);
      if (std::min(first_side, second_side) < std::max(least_side * (count - separator), 1.0))
        continue;
      const double cost = (separator + 0.5) / (first_side * second_side);
      if (cost >= best.cost) continue;
      best.cost = cost;
      best.place = place;
    }
    if (best.cost < before) best.line = line;
  }

  const Graph& graph_;
  const std::vector<Point>& places_;
  std::vector<Point> normals_;
  std::vector<std::uint32_t> rank_;
};

}  // namespace

Graph::Graph(std::size_t nodes, const std::vector<EdgeEnds>& edges)
    : first_(nodes + 1), links_(2 * edges.size()) {
  for (const EdgeEnds& ends : edges) {
    for (const std::uint32_t node : ends) ++first_[node + 1];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  std::vector<std::uint32_t> next = first_;
  for (std::uint32_t edge = 0; edge < edges.size(); ++edge) {
    const auto [a, b] = edges[edge];
    links_[next[a]++] = {b, edge};
    links_[next[b]++] = {a, edge};
  }
}

Elimination elimination_of(const Graph& graph, std::size_t dim, const std::vector<Point>& places,
                           std::vector<std::uint32_t> free, const Terminals& terminals) {
  PlaneDissection(graph, dim, places).order(free);
  return {graph.nodes(), std::move(free),
          [&](std::uint32_t node, const Elimination::Visit& visit) {
            for (const auto [other, edge] : graph.links(node)) visit(other, edge);
          },
          terminals};
}

}  // namespace mobiq::pde
