// Tokens to a syntax tree. Of the names, only functions and loop indices are known at this stage.
#pragma once

#include <cstddef>
#include <limits>
#include <string_view>
#include <vector>

#include "formula/operation.hpp"

namespace mobiq::formula {

/// One node of a syntax tree. Its children are indices into `Tree::nodes`.
struct Syntax {
  enum class Kind {
    number,
    name,
    /// A name that has been found to be column number `value`.
    column,
    /// The index of the loop at `level`.
    index,
    /// name[child].
    element,
    /// `op` of the children.
    call,
    /// The children combined from the left, each by its `joined_by`.
    chain,
    /// The children are the body alone, or from, to and the body.
    loop,
  };
  Kind kind = Kind::number;
  std::size_t position = 0;
  std::string_view name{};
  double value = 0;
  Op op = Op::copy;
  Op joined_by = Op::copy;
  /// For a loop and its index, the number of loops around that loop.
  std::size_t level = 0;
  /// The lowest level of any index in this subtree.
  std::size_t outermost_index = std::numeric_limits<std::size_t>::max();
  std::vector<std::size_t> children{};
};

/// A parsed formula. Children come before their parents, so the root is last. The text must outlive
/// it.
struct Tree {
  std::string_view text;
  std::vector<Syntax> nodes;
};

/// Throws InputError.
Tree parse(std::string_view text);

}  // namespace mobiq::formula
