// A syntax tree to a graph, with every loop written out.
#pragma once

#include "formula/graph.hpp"
#include "formula/syntax/parser.hpp"

namespace mobiq::formula {

/// Adds `tree`, whose names are resolved, to `graph` and returns the node of its result. `steps`
/// counts the work against the limit that all outputs share. Throws InputError.
NodeId unroll(const Tree& tree, std::size_t dim, Graph& graph, std::size_t& steps);

}  // namespace mobiq::formula
