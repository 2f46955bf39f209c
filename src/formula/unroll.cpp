#include "formula/unroll.hpp"

#include <cmath>
#include <unordered_map>

#include "core/text.hpp"
#include "formula/limits.hpp"
#include "formula/syntax/lexer.hpp"

namespace mobiq::formula {
namespace {

using Kind = Syntax::Kind;

/// A remembered partial result counts as this many steps, which bounds their memory.
constexpr std::size_t steps_per_prefix = 4;

/// Whether dividing by a constant may become multiplying by its reciprocal. That pays in the terms
/// of a loop, but is kept away from steps: 49 * (1/49) is less than 1.
enum class Division { exact, by_reciprocal };

double empty_result(Op op) {
  if (op == Op::add) return 0;
  if (op == Op::multiply) return 1;
  return op == Op::min ? HUGE_VAL : -HUGE_VAL;
}

/// Steps for the time that the C library takes to fold a call, so that the limit bounds time too.
std::size_t folding_steps(Op op, double a, double b) {
  if (op == Op::gamma || op == Op::lgamma || op == Op::normcdf) return 10;
  // fmod takes a round for each bit of the quotient.
  if (op == Op::mod)
    return static_cast<std::size_t>(std::fmin(std::fmax(std::logb(a) - std::logb(b), 0), 2100) / 2);
  return op > Op::sqrt && op < Op::gamma ? 2 : 0;
}

/// Walks a syntax tree, once for each value of its loop indices, and adds the operations to a
/// graph.
class Unroller {
 public:
  Unroller(const Tree& tree, std::size_t dim, Graph& graph, std::size_t& steps)
      : tree_(tree), dim_(static_cast<double>(dim)), graph_(graph), steps_(steps) {}

  Value visit(std::size_t id, Division division) {
    const Syntax& node = tree_.nodes[id];
    spend(1, node);
    switch (node.kind) {
      case Kind::column:
        return graph_.column(static_cast<std::size_t>(node.value));
      case Kind::index:
        return {indices_[node.level].value};
      case Kind::element:
        return element(node);
      case Kind::call:
        return call(node, is_step(node.op) && node.op != Op::select ? Division::exact : division);
      case Kind::chain:
        return chain(node, is_step(child(node, 1).joined_by) ? Division::exact : division);
      case Kind::loop:
        return loop(node);
      default:
        return {node.value};
    }
  }

 private:
  /// The index of an enclosing loop, with its current value.
  struct Index {
    std::string_view name;
    double value;
  };
  /// The results of a loop that starts at `from` after one term, two terms and so on.
  struct Prefixes {
    double from = 0;
    std::vector<Value> results;
  };

  const Syntax& child(const Syntax& node, std::size_t which) const {
    return tree_.nodes[node.children[which]];
  }

  [[noreturn]] void fail(const Syntax& node, const std::string& problem) const {
    std::vector<std::string> values;
    values.reserve(indices_.size());
    for (const Index& index : indices_) {
      values.push_back(concat(in_quotes(index.name), " = ", std::llround(index.value)));
    }
    fail_at(tree_.text, node.position,
            values.empty() ? problem : concat("with ", joined(values, ", "), ", ", problem));
  }

  [[noreturn]] void fail_on_size(const Syntax& node) const {
    fail_at(tree_.text, node.position,
            concat("it is too large when written out (the limits are ", max_steps, " steps and ",
                   max_nodes, " operations); shorten the sums, or write the model in C++"));
  }

  void spend(std::size_t steps, const Syntax& node) {
    steps_ += steps;
    if (steps_ > max_steps || graph_.nodes().size() > max_nodes) fail_on_size(node);
  }

  double whole_number(std::size_t id, const char* role) {
    const Value value = visit(id, Division::exact);
    const Syntax& node = tree_.nodes[id];
    if (!value.is_constant()) {
      fail(node, concat(role, " must not depend on the point; use numbers, d and other indices"));
    }
    if (value.constant != std::floor(value.constant)) {
      fail(node, concat(role, " must be a whole number, not ", exact_text(value.constant),
                        "; round it with floor(...)"));
    }
    if (std::abs(value.constant) > max_index) {
      fail(node, concat(role, " of ", exact_text(value.constant), " is too large; stay within ",
                        max_index));
    }
    return value.constant;
  }

  Value element(const Syntax& node) {
    const double index = whole_number(node.children[0], "an index");
    if (index < 1 || index > dim_) {
      const char* remedy = index < 1 ? "count from 1" : "raise the dimension";
      fail(node,
           concat("x[", std::llround(index), "] does not exist, as the coordinates are x[1] to x[",
                  std::llround(dim_), "]; ",
                  indices_.empty() ? remedy : "change the bounds, or guard it with if(...)"));
    }
    return graph_.column(static_cast<std::size_t>(index) - 1);
  }

  Value call(const Syntax& node, Division division) {
    const bool select = node.op == Op::select;
    std::array<Value, 3> operands{visit(node.children[0], select ? Division::exact : division)};
    if (select && operands[0].is_constant()) {
      // The other branch may not exist, as in if(j > 1, x[j-1], 0).
      if (std::isnan(operands[0].constant)) return operands[0];
      return visit(node.children[operands[0].constant != 0 ? 1 : 2], division);
    }
    for (std::size_t i = 1; i < node.children.size(); ++i) {
      operands[i] = visit(node.children[i], division);
    }
    if (operands[0].is_constant()) {
      spend(folding_steps(node.op, operands[0].constant, operands[1].constant), node);
    }
    return graph_.make(node.op, operands[0], operands[1], operands[2]);
  }

  Value chain(const Syntax& node, Division division) {
    Value result = visit(node.children[0], division);
    for (std::size_t i = 1; i < node.children.size(); ++i) {
      const Op op = child(node, i).joined_by;
      const Value operand = visit(node.children[i], division);
      if (op == Op::divide && division == Division::by_reciprocal && !result.is_constant() &&
          operand.is_constant() && std::isnormal(1 / operand.constant)) {
        result = graph_.make(Op::multiply, result, {1 / operand.constant});
      } else {
        result = graph_.make(op, result, operand);
      }
    }
    return result;
  }

  Value loop(const Syntax& node) {
    const bool bounded = node.children.size() == 3;
    const double from = bounded ? whole_number(node.children[0], "a bound") : 1;
    const double to = bounded ? whole_number(node.children[1], "a bound") : dim_;
    if (to < from) return {empty_result(node.op)};
    const auto count = static_cast<std::size_t>(to - from) + 1;
    if (count > max_steps) fail_on_size(node);

    // The graph shares the prefixes of an inner loop anyway. Remembering them here, where the terms
    // use no outer index, also spares the d^2 steps of finding that out.
    if (node.level > 0 && tree_.nodes[node.children.back()].outermost_index >= node.level) {
      auto& [known_from, results] = prefixes_[&node];
      if (known_from != from) results.clear();
      known_from = from;
      while (results.size() < count) {
        spend(steps_per_prefix, node);
        results.push_back(
            extend(node, results.empty() ? Value{} : results.back(), from, results.size()));
      }
      return results[count - 1];
    }
    Value result;
    for (std::size_t done = 0; done < count; ++done) result = extend(node, result, from, done);
    return result;
  }

  /// The loop's result after one more term.
  Value extend(const Syntax& node, Value result, double from, std::size_t done) {
    indices_.push_back({node.name, from + static_cast<double>(done)});
    const Value term = visit(node.children.back(), Division::by_reciprocal);
    indices_.pop_back();
    return done == 0 ? term : graph_.make(node.op, result, term);
  }

  const Tree& tree_;
  double dim_;
  Graph& graph_;
  std::size_t& steps_;
  std::vector<Index> indices_;
  std::unordered_map<const Syntax*, Prefixes> prefixes_;
};

}  // namespace

NodeId unroll(const Tree& tree, std::size_t dim, Graph& graph, std::size_t& steps) {
  return graph.node_of(
      Unroller(tree, dim, graph, steps).visit(tree.nodes.size() - 1, Division::exact));
}

}  // namespace mobiq::formula
