// A sparse grid is a set of multi-indices, each of which gives every variable a level. With any
// index it has all those below it. The integral is the sum of their *surpluses*: the tensor
// products of the differences between successive levels (Smolyak; Gerstner and Griebel, 2003).
#pragma once

#include <set>
#include <span>
#include <unordered_map>

#include "grids/axis_rules.hpp"

namespace mobiq {

struct LevelOfVariable {
  std::uint32_t variable = 0;
  std::uint32_t level = 1;
  auto operator<=>(const LevelOfVariable&) const = default;
};

/// The variables that are above level 0, in rising order. The empty index is the middle node.
using MultiIndex = std::vector<LevelOfVariable>;

struct MultiIndexHash {
  std::size_t operator()(const MultiIndex& index) const;
};

template <class Value>
using ByMultiIndex = std::unordered_map<MultiIndex, Value, MultiIndexHash>;

/// `index` with one level more in `variable`, and with one less at its entry number `position`.
MultiIndex raised(MultiIndex index, std::uint32_t variable);
MultiIndex lowered(MultiIndex index, std::size_t position);

/// Keeps the indices and says where their nodes are. The caller keeps the model's values, in the
/// order of `nodes_of` from one `add` to the next.
class SparseGrid {
 public:
  struct Entry {
    MultiIndex index;
    /// Where its own nodes start among the grid's.
    std::size_t first_node = 0;
    /// The grid's nodes on the tensor product of its levels' stencils; the last axis varies
    /// fastest.
    std::vector<std::uint32_t> stencil;
  };

  explicit SparseGrid(const std::vector<Weight>& weights);

  std::size_t dim() const { return axes_.size(); }
  const AxisRules& axis(std::size_t variable) const { return axes_[variable]; }
  /// Each comes after those below it.
  const std::vector<Entry>& entries() const { return entries_; }
  /// The number of the entry with this index, if the grid has it.
  std::optional<std::size_t> find(const MultiIndex& index) const;
  /// The entries that lie on one axis, from level 1 up.
  const std::vector<std::size_t>& on_axis(std::size_t variable) const { return on_axes_[variable]; }
  /// Whether the model failed on this index, or on one below it in the same round.
  bool has_failed(const MultiIndex& index) const { return failed_.contains(index); }
  /// Counts all nodes so far, those of failed indices too.
  std::size_t nodes() const { return nodes_; }

  /// The middle and level 1 of every axis.
  std::vector<MultiIndex> first_indices() const;
  /// Makes sure that an axis has this level, if it can. See `AxisRules::add_level`.
  bool offer_level(LevelOfVariable wanted, bool slow);
  /// Forgets the levels that were offered and not used, so that they can be chosen afresh.
  void forget_offers();

  /// Counts the nodes that an index adds.
  std::size_t cost(const MultiIndex& index) const;
  /// The coordinates of the nodes that these indices add, one node after another.
  std::vector<double> nodes_of(std::span<const MultiIndex> indices) const;
  /// `usable` says for each of those nodes whether the model gave finite values there.
  void add(std::span<const MultiIndex> indices, const std::vector<bool>& usable);

 private:
  const AxisLevel& level(LevelOfVariable at) const { return axes_[at.variable].levels()[at.level]; }
  std::vector<std::uint32_t> stencil_of(const MultiIndex& index) const;

  std::vector<AxisRules> axes_;
  std::vector<Entry> entries_;
  ByMultiIndex<std::size_t> numbers_;
  std::vector<std::vector<std::size_t>> on_axes_;
  std::set<MultiIndex> failed_;
  std::size_t nodes_ = 0;
};

/// Steps `digits` to the next tuple below `sizes`, the last digit fastest. Returns false at the
/// end.
bool next_tuple(std::vector<std::size_t>& digits, const std::vector<std::size_t>& sizes);

}  // namespace mobiq
