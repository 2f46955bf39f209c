#include "formula/schedule.hpp"

#include <algorithm>

namespace mobiq::formula {
namespace {

/// A fold's computed operands are all alive at once, so few of them keep the scratch in cache.
constexpr std::size_t max_computed_terms = 4;

/// A subgraph in the form of a Term.
struct Match {
  Shape shape = Shape::plain;
  Finish finish = Finish::none;
  NodeId a = no_node;
  NodeId b = no_node;
  Term term{};
};

/// Turns nodes into instructions, working from the last node to the first. A node gets a place when
/// its last reader is met and gives it back when it is met itself; nodes that are unused or fused
/// never get one.
class Scheduler {
 public:
  explicit Scheduler(const std::vector<Node>& nodes)
      : nodes_(nodes), readers_(nodes.size()), places_(nodes.size()) {}

  Program schedule(const std::vector<NodeId>& outputs) && {
    count_readers(outputs);
    for (std::uint32_t k = 0; k < outputs.size(); ++k) {
      const NodeId id = outputs[k];
      const Place column{Place::output, k};
      if (arity(nodes_[id].op) > 0 && places_[id].space == Place::nowhere) {
        places_[id] = column;
      } else {
        program_.instructions.push_back({.result = column, .operands = {place(id)}});
      }
    }
    for (auto id = static_cast<NodeId>(nodes_.size()); id-- > 0;) {
      if (arity(nodes_[id].op) > 0 && places_[id].space != Place::nowhere) emit(id);
    }
    std::ranges::reverse(program_.instructions);
    return std::move(program_);
  }

 private:
  void count_readers(const std::vector<NodeId>& outputs) {
    for (const NodeId id : outputs) ++readers_[id];
    for (std::size_t id = nodes_.size(); id-- > 0;) {
      if (readers_[id] == 0) continue;
      for (int i = 0; i < arity(nodes_[id].op); ++i) ++readers_[nodes_[id].operands[i]];
    }
  }

  Place place(NodeId id) {
    Place& place = places_[id];
    if (place.space != Place::nowhere) return place;
    if (nodes_[id].op == Op::column) {
      place = {Place::input, nodes_[id].operands[0]};
    } else if (nodes_[id].op == Op::constant) {
      place = constant(nodes_[id].constant());
    } else if (free_slots_.empty()) {
      place = {Place::slot, static_cast<std::uint32_t>(program_.slots++)};
    } else {
      place = {Place::slot, free_slots_.back()};
      free_slots_.pop_back();
    }
    return place;
  }

  Place constant(double value) {
    program_.constants.push_back(value);
    return {Place::constant, static_cast<std::uint32_t>(program_.constants.size() - 1)};
  }

  void emit(NodeId id) {
    const Node& node = nodes_[id];
    Instruction instruction{.op = node.op, .result = places_[id]};
    if (instruction.result.space == Place::slot) free_slots_.push_back(instruction.result.index);
    root_ = id;
    if (is_link(id, Op::add) || is_link(id, Op::multiply)) {
      fold(instruction, id);
    } else if (is_scaled_sum(id)) {
      instruction.op = Op::add;
      instruction.factor = nodes_[node.operands[1]].constant();
      fold(instruction, node.operands[0]);
    } else if (const Match whole = match(id); whole.a != id) {
      instruction.op = Op::add;
      finish_fold(instruction, {whole}, no_node);
    } else {
      for (int i = 0; i < arity(node.op); ++i) instruction.operands[i] = place(node.operands[i]);
    }
    program_.instructions.push_back(instruction);
  }

  /// Whether the node is an `op` that the current instruction may absorb.
  bool is_own(NodeId id, Op op) const {
    return nodes_[id].op == op && (id == root_ || readers_[id] == 1);
  }
  /// The same, for an `op` of two values that vary.
  bool is_link(NodeId id, Op op) const {
    return is_own(id, op) && nodes_[nodes_[id].operands[1]].op != Op::constant;
  }

  bool is_scaled_sum(NodeId id) const {
    return is_own(id, Op::multiply) && !is_link(id, Op::multiply) &&
           is_link(nodes_[id].operands[0], Op::add);
  }

  /// Where an operand of a term is, or is going to be.
  Place::Space space(NodeId id) const {
    if (id == no_node) return Place::nowhere;
    if (nodes_[id].op == Op::column) return Place::input;
    return places_[id].space == Place::output ? Place::output : Place::slot;
  }

  bool alike(const Match& one, const Match& other) const {
    return one.shape == other.shape && space(one.a) == space(other.a) &&
           space(one.b) == space(other.b);
  }

  Match match(NodeId id) const {
    Match found;
    const auto take_constant = [&](Op op, Finish finish, double& value) {
      if (!is_own(id, op) || is_link(id, op)) return;
      value = nodes_[nodes_[id].operands[1]].constant();
      found.finish = std::max(found.finish, finish);
      id = nodes_[id].operands[0];
    };
    const auto take = [&](Op op, Shape shape) {
      if (!is_own(id, op)) return false;
      found.shape = shape;
      id = nodes_[id].operands[0];
      return true;
    };
    take_constant(Op::add, Finish::scale_and_shift, found.term.shift);
    take_constant(Op::multiply, Finish::scale, found.term.scale);
    if (is_link(id, Op::multiply)) {
      found.b = nodes_[id].operands[1];
      take(Op::multiply, Shape::product);
    } else if (take(Op::square, Shape::square)) {
      take(Op::abs, Shape::square);
    } else if (take(Op::cube, Shape::cube)) {
      take(Op::abs, Shape::abs_cube);
    } else {
      take(Op::abs, Shape::abs);
    }
    found.a = id;
    return found;
  }

  /// Takes terms off the right end of ((a + b) + c) + ... for as long as they are alike.
  void fold(Instruction& instruction, NodeId rest) {
    std::vector<Match> terms;
    std::size_t computed = 0;

    const auto take = [&](NodeId id) {
      const Match term = match(id);
      if (!terms.empty() && !alike(term, terms[0])) return false;
      computed += space(term.a) == Place::slot || space(term.b) == Place::slot;
      if (terms.size() == max_terms || computed > max_computed_terms) return false;
      terms.push_back(term);
      return true;
    };
    while (is_link(rest, instruction.op) && take(nodes_[rest].operands[1])) {
      rest = nodes_[rest].operands[0];
    }
    // The leftmost operand becomes a term too if that saves computing it.
    if (!is_link(rest, instruction.op) && match(rest).a != rest && take(rest)) rest = no_node;
    finish_fold(instruction, terms, rest);
  }

  /// `terms` run from right to left. Without a `start`, the fold starts from the neutral element.
  void finish_fold(Instruction& instruction, const std::vector<Match>& terms, NodeId start) {
    instruction.operands[0] =
        start != no_node ? place(start) : constant(instruction.op == Op::add ? -0.0 : 1.0);
    instruction.shape = terms[0].shape;
    instruction.first_term = static_cast<std::uint32_t>(program_.terms.size());
    instruction.term_count = static_cast<std::uint8_t>(terms.size());
    for (auto found = terms.rbegin(); found != terms.rend(); ++found) {
      instruction.finish = std::max(instruction.finish, found->finish);
      Term& term = program_.terms.emplace_back(found->term);
      term.a = place(found->a);
      if (found->b != no_node) term.b = place(found->b);
    }
  }

  const std::vector<Node>& nodes_;
  std::vector<std::uint32_t> readers_;
  std::vector<Place> places_;
  std::vector<std::uint32_t> free_slots_;
  NodeId root_ = no_node;
  Program program_;
};

}  // namespace

Program schedule(const std::vector<Node>& nodes, const std::vector<NodeId>& outputs,
                 std::size_t inputs) {
  Program program = Scheduler(nodes).schedule(outputs);
  program.inputs = inputs;
  program.outputs = outputs.size();
  return program;
}

}  // namespace mobiq::formula
