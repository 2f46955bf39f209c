// A formula as straight-line code, simplified as it is built.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "formula/operation.hpp"

namespace mobiq::formula {

using NodeId = std::uint32_t;
inline constexpr NodeId no_node = ~NodeId{0};

/// The result of a node, or a constant. Most constants fold away and never become nodes.
struct Value {
  double constant = 0;
  NodeId node = no_node;
  bool is_constant() const { return node == no_node; }
};

/// One operation on the results of earlier nodes.
struct Node {
  Op op;
  /// Earlier nodes; for a column its number, and for a constant its bits.
  std::array<NodeId, 3> operands;

  double constant() const;
  bool operator==(const Node&) const = default;
};

/// Builds the nodes of a formula, folding constants and storing equal nodes once. Nothing is
/// reordered or contracted, and apart from small powers every rewrite is exact. Afterwards there is
/// no `negate`, `subtract`, `greater`, `greater_equal` or `logical_not`, and a constant is the
/// second operand of `add` or `multiply`.
class Graph {
 public:
  Value column(std::size_t number);
  Value make(Op op, Value a, Value b = {}, Value c = {});
  NodeId node_of(Value value);
  const std::vector<Node>& nodes() const { return nodes_; }

 private:
  Value product(Value a, Value b);
  Value power(Value base, double exponent);
  Value whole_power(Value base, int exponent);
  Value verbatim(Op op, Value a, Value b = {}, Value c = {});
  NodeId intern(const Node& node);
  NodeId& table_entry(const Node& node);

  std::vector<Node> nodes_;
  /// For each node, the first that has it as its latest operand. Most nodes are found here, in
  /// memory that is still in cache; the others are hashed.
  std::vector<NodeId> first_reader_;
  std::vector<NodeId> hashed_;
  /// Open addressing, at most half full, since there may be millions of nodes.
  std::vector<NodeId> table_ = std::vector<NodeId>(64, no_node);
};

}  // namespace mobiq::formula
