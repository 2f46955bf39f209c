#include "pde/graph_solver/aggregation.hpp"

#include <algorithm>
#include <numeric>

namespace mobiq::pde {
namespace {

constexpr std::uint32_t no_place = AggregationLevel::none;
/// Cholesky on so many nodes costs little beside the finer levels.
constexpr std::size_t most_coarsest_nodes = 500;
/// A node pairs only along an edge with this share of its strongest.
constexpr double least_strength = 0.25;
/// Each level is visited twice as often as the one before, so it must be much smaller.
constexpr double least_shrinking = 3.2;
constexpr int most_pairings = 5;

/// Its last node is the ground, and its last edges lead there, one from each other node.
struct WeightedNetwork {
  std::vector<Point> places;
  std::vector<EdgeEnds> edges;
  std::vector<double> weights;

  std::size_t nodes() const { return places.size(); }
};

/// Joins the nodes of `fine` as `level.node_of` says, and fills in the rest of `level`.
WeightedNetwork aggregated(const WeightedNetwork& fine, AggregationLevel& level) {
  WeightedNetwork coarse;
  for (std::size_t node = 0; node < fine.nodes(); ++node) {
    if (level.node_of[node] == coarse.nodes()) coarse.places.push_back(fine.places[node]);
  }
  const auto ground = static_cast<std::uint32_t>(coarse.nodes());
  const auto key_of = [&](const EdgeEnds& ends) {
    const auto end = [&](std::size_t k) {
      return ends[k] < fine.nodes() ? std::min(level.node_of[ends[k]], ground) : ground;
    };
    return std::pair(std::max(end(0), end(1)), std::min(end(0), end(1)));
  };
  std::vector<std::pair<std::uint32_t, std::uint32_t>> keys;
  for (const EdgeEnds& ends : fine.edges) {
    if (const auto key = key_of(ends); key.first != key.second) keys.push_back(key);
  }
  for (std::uint32_t node = 0; node < ground; ++node) keys.emplace_back(ground, node);
  std::ranges::sort(keys);
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  level.first.assign(ground + 1, 0);
  level.lower.clear();
  for (const auto& [high, low] : keys) {
    coarse.edges.push_back({low, high});
    if (high == ground) continue;
    ++level.first[high + 1];
    level.lower.push_back(low);
  }
  std::partial_sum(level.first.begin(), level.first.end(), level.first.begin());
  coarse.weights.resize(keys.size());
  level.weight_of.assign(fine.edges.size(), no_place);
  for (std::size_t edge = 0; edge < fine.edges.size(); ++edge) {
    const auto key = key_of(fine.edges[edge]);
    if (key.first == key.second) continue;
    level.weight_of[edge] =
        static_cast<std::uint32_t>(std::ranges::lower_bound(keys, key) - keys.begin());
    coarse.weights[level.weight_of[edge]] += fine.weights[edge];
  }
  return coarse;
}

std::vector<std::uint32_t> pairs_of(const WeightedNetwork& network) {
  const Graph graph(network.nodes() + 1, network.edges);
  std::vector<std::uint32_t> pair_of(network.nodes(), no_place);
  std::uint32_t pairs = 0;
  for (std::uint32_t node = 0; node < network.nodes(); ++node) {
    if (pair_of[node] != no_place) continue;
    double strongest = 0, best = 0;
    std::uint32_t partner = node;
    for (const auto [other, edge] : graph.links(node)) {
      if (other == network.nodes()) continue;
      strongest = std::max(strongest, network.weights[edge]);
      if (pair_of[other] != no_place || network.weights[edge] <= best) continue;
      best = network.weights[edge];
      partner = other;
    }
    pair_of[node] = pair_of[best >= least_strength * strongest ? partner : node] = pairs++;
  }
  return pair_of;
}

std::vector<std::uint32_t> aggregates_of(WeightedNetwork network) {
  std::vector<std::uint32_t> aggregate_of(network.nodes());
  std::iota(aggregate_of.begin(), aggregate_of.end(), 0);
  const double wanted = static_cast<double>(network.nodes()) / least_shrinking;
  for (int pairing = 0; pairing<most_pairings&& static_cast<double>(network.nodes())> wanted;
       ++pairing) {
    AggregationLevel step;
    step.node_of = pairs_of(network);
    network = aggregated(network, step);
    for (std::uint32_t& aggregate : aggregate_of) aggregate = step.node_of[aggregate];
  }
  return aggregate_of;
}

Elimination coarsen(std::size_t dim, WeightedNetwork network,
                    const std::vector<std::uint32_t>& free, std::vector<AggregationLevel>& levels) {
  levels.emplace_back().node_of.assign(network.nodes(), no_place);
  for (std::uint32_t k = 0; k < free.size(); ++k) levels[0].node_of[free[k]] = k;
  network = aggregated(network, levels[0]);
  while (network.nodes() > most_coarsest_nodes) {
    AggregationLevel level;
    level.node_of = aggregates_of(network);
    WeightedNetwork coarse = aggregated(network, level);
    if (2 * coarse.nodes() > network.nodes()) break;
    network = std::move(coarse);
    levels.push_back(std::move(level));
  }
  std::vector<std::uint32_t> all(network.nodes());
  std::iota(all.begin(), all.end(), 0);
  return elimination_of(Graph(network.nodes() + 1, network.edges), dim, network.places, all);
}

}  // namespace

Aggregation::Aggregation(std::size_t dim, const std::vector<Point>& places,
                         const std::vector<EdgeEnds>& edges,
                         const std::vector<double>& typical_conductances,
                         const std::vector<std::uint32_t>& free)
    : coarsest(coarsen(dim, {places, edges, typical_conductances}, free, levels)) {}

}  // namespace mobiq::pde
