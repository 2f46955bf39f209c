#pragma once

#include <optional>

#include "core/columns.hpp"
#include "maps/node_map.hpp"
#include "problem/problem.hpp"
#include "rules/point_set.hpp"
#include "sampling/tasks.hpp"

namespace mobiq {

/// The size of a full batch: a power of two, small enough for the cache where that pays.
std::size_t batch_capacity(const Problem& problem);

/// The points of one replicate of a scheme's rule, for the indices below `end`.
PointSet replicate_points(const Problem& problem, const SamplingScheme& scheme,
                          std::uint64_t replicate, std::uint64_t end);

/// Makes the nodes and weights of a scheme, a batch at a time. One for each thread; the problem
/// and the scheme must outlive it.
class NodeSource {
 public:
  NodeSource(const Problem& problem, const SamplingScheme& scheme);

  /// Makes the batch of `count` indices from `first`, which lie in `segment`.
  void generate(const Segment& segment, std::uint64_t first, std::size_t count);
  /// Removes the nodes of weight 0, changing the order of the rest.
  void drop_weightless();

  /// The germs, before any rotation.
  Nodes variables() const { return variables_.nodes(size_); }
  const double* weights() const { return weights_[0]; }
  /// How far node `i` of the batch is from its first index.
  std::size_t offset(std::size_t i) const { return offsets_[i]; }
  /// The nodes as the model sees them. This overwrites `variables()`.
  Nodes finish();

 private:
  void map_points(std::uint64_t first, std::size_t count, const Columns& into, std::uint64_t step);
  void copy_listed_nodes(std::uint64_t first);
  void generate_probes(std::uint64_t first);

  const Problem& problem_;
  const SamplingScheme& scheme_;
  bool keeps_offsets_;
  NodeMap map_;
  std::optional<PointSet> points_;
  Segment served_;

  std::size_t size_ = 0;
  /// A cache line of the points of one coordinate.
  struct alignas(64) CubeLine {
    std::array<std::uint64_t, batch_padding> points;
  };
  std::vector<CubeLine> cube_;
  std::vector<std::size_t> offsets_;
  std::vector<std::uint32_t> weightless_;
  Columns variables_, weights_, projection_, correlated_, base_, far_;
};

/// Writes the variables of a segment's nodes, before any rotation, to `columns` from row `first`
/// on, and their weights likewise if `weights` is given.
void write_variables(const Problem& problem, const SamplingScheme& scheme, const Segment& segment,
                     const Columns& columns, std::size_t first = 0, double* weights = nullptr);

}  // namespace mobiq
