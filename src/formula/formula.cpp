#include "formula/formula.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "formula/limits.hpp"
#include "formula/schedule.hpp"
#include "formula/syntax/names.hpp"
#include "formula/unroll.hpp"
#include "mobiq/core/error.hpp"

namespace mobiq {
namespace formula {
namespace {

using Kind = Syntax::Kind;

void check_length(const std::vector<std::string>& expressions) {
  std::size_t length = 0;
  for (const std::string& text : expressions) length += text.size();
  if (length > max_length) {
    throw InputError(concat("the formulas have ", length, " characters, and the limit is ",
                            max_length, "; shorten them with sum or prod"));
  }
}

Program compile(const std::vector<std::string>& expressions, FormulaScope scope) {
  if (expressions.empty()) throw InputError("there is no formula; give at least one");
  check_length(expressions);
  scope.dim = std::max(scope.dim, scope.names.size());
  if (scope.dim == 0 || scope.dim > max_index) {
    throw InputError(concat("a formula cannot have ", scope.dim,
                            " coordinates; give a dimension from 1 to ", max_index));
  }
  Graph graph;
  std::size_t steps = 0;
  std::vector<NodeId> outputs;
  for (const std::string& text : expressions) {
    Tree tree = parse(text);
    resolve_names(tree, scope);
    outputs.push_back(unroll(tree, scope.dim, graph, steps));
  }
  return schedule(graph.nodes(), outputs, scope.names.empty() ? scope.dim : scope.names.size());
}

/// The highest index of x that unrolling reaches, as in sum(j, 1, 3, x[2*j]); nothing if it fails.
std::optional<std::size_t> highest_computed_index(Tree tree, std::size_t& steps) {
  Graph graph;
  // The caller's constants are not known here. As NaN, they make any index that uses them fail.
  for (Syntax& node : tree.nodes) {
    if (node.kind == Kind::name) node.value = std::nan("");
  }
  try {
    unroll(tree, max_index, graph, steps);
  } catch (const InputError&) {
    return std::nullopt;
  }
  std::size_t highest = 1;
  for (const Node& node : graph.nodes()) {
    if (node.op == Op::column) highest = std::max<std::size_t>(highest, node.operands[0] + 1);
  }
  return highest;
}

std::optional<std::size_t> highest_index(Tree tree, std::size_t& steps) {
  std::size_t highest = 1;
  bool computed = false;
  for (const Syntax& node : tree.nodes) {
    if (node.kind == Kind::name && node.name == "d") return std::nullopt;
    if (node.kind == Kind::loop && node.children.size() == 1) return std::nullopt;
    if (node.kind != Kind::element) continue;
    const Syntax& index = tree.nodes[node.children[0]];
    if (index.kind != Kind::number) {
      computed = true;
    } else if (index.value <= max_index) {
      highest = std::max(highest, static_cast<std::size_t>(index.value));
    }
  }
  if (!computed) return highest;
  const auto reached = highest_computed_index(std::move(tree), steps);
  return reached ? std::optional(std::max(highest, *reached)) : std::nullopt;
}

}  // namespace
}  // namespace formula

Formula::Formula(const std::vector<std::string>& expressions, const FormulaScope& scope)
    : program_(std::make_shared<formula::Program>(formula::compile(expressions, scope))) {}

std::size_t Formula::outputs() const { return program_->outputs; }

double Formula::cost() const {
  auto cost = static_cast<double>(2 * program_->terms.size());
  for (const formula::Instruction& instruction : program_->instructions) {
    const formula::Op op = instruction.op;
    const bool transcendental =
        (op >= formula::Op::cbrt && op <= formula::Op::norminv) || op == formula::Op::pow;
    cost += transcendental ? 40 : 4;
  }
  return cost;
}

void Formula::evaluate(Nodes nodes, Values values) {
  if (nodes.columns() < program_->inputs || values.columns() < outputs() ||
      values.size() < nodes.size()) {
    throw InputError(concat("the formula maps ", program_->inputs, " coordinates to ", outputs(),
                            " outputs; give it batches with that many columns and of equal size"));
  }
  formula::run(*program_, nodes, values, scratch_.slots);
}

double Formula::operator()(std::span<const double> point) {
  scratch_.point.resize((point.size() + outputs()) * batch_padding);
  double* const nodes = scratch_.point.data();
  double* const values = nodes + point.size() * batch_padding;
  // Copies of the point as padding, since zeros might take a function's slow path.
  for (std::size_t j = 0; j < point.size(); ++j) {
    std::fill_n(nodes + j * batch_padding, batch_padding, point[j]);
  }
  evaluate({nodes, 1, point.size(), batch_padding}, {values, 1, outputs(), batch_padding});
  return *values;
}

std::optional<std::size_t> implied_dim(const std::vector<std::string>& expressions) {
  formula::check_length(expressions);
  std::size_t dim = 1;
  std::size_t steps = 0;
  for (const std::string& text : expressions) {
    const auto highest = formula::highest_index(formula::parse(text), steps);
    if (!highest) return std::nullopt;
    dim = std::max(dim, *highest);
  }
  return dim;
}

}  // namespace mobiq
