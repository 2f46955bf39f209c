#include "formula/syntax/names.hpp"

#include <algorithm>
#include <numbers>

#include "core/spelling.hpp"
#include "core/text.hpp"
#include "formula/syntax/lexer.hpp"

namespace mobiq::formula {
namespace {

using Kind = Syntax::Kind;

std::string remedy_for(std::string_view name, const Tree& tree, const FormulaScope& scope) {
  if (find_function(name) != nullptr) return concat("it is a function, so write ", name, "(...)");
  std::vector<std::string_view> known(scope.names.begin(), scope.names.end());
  if (scope.names.empty()) {
    const auto digits = name.substr(std::min(name.find_first_not_of("x_"), name.size()));
    if (name[0] == 'x' && digits.size() < 10 && parse_count(digits)) {
      return concat("write x[", digits, "]");
    }
    known.emplace_back("x");
  }
  for (const Syntax& node : tree.nodes) {
    if (node.kind != Kind::loop) continue;
    if (node.name == name) return "an index exists only in the last argument of its sum or product";
    known.push_back(node.name);
  }
  for (const auto& constant : scope.constants) known.emplace_back(constant.first);
  known.insert(known.end(), {"d", "pi", "e"});
  for (const Function& function : functions()) known.push_back(function.name);
  return "the nearest known one is " + in_quotes(nearest_name(name, known));
}

void resolve(Syntax& node, const Tree& tree, const FormulaScope& scope) {
  const auto become = [&](Kind kind, auto value) {
    node.kind = kind;
    node.value = static_cast<double>(value);
  };
  const auto column = std::ranges::find(scope.names, node.name);
  if (column != scope.names.end()) return become(Kind::column, column - scope.names.begin());
  const auto constant = scope.constants.find(std::string(node.name));
  if (constant != scope.constants.end()) return become(Kind::number, constant->second);
  if (node.name == "d") return become(Kind::number, scope.dim);
  if (node.name == "pi") return become(Kind::number, std::numbers::pi);
  if (node.name == "e") return become(Kind::number, std::numbers::e);
  if (node.name != "x" || !scope.names.empty()) {
    fail_at(
        tree.text, node.position,
        concat("unknown name ", in_quotes(node.name), "; ", remedy_for(node.name, tree, scope)));
  }
  if (scope.dim != 1) {
    fail_at(tree.text, node.position,
            concat("x needs an index when d = ", scope.dim, "; write x[1] or sum(j, x[j])"));
  }
  become(Kind::column, 0);
}

}  // namespace

void resolve_names(Tree& tree, const FormulaScope& scope) {
  const bool has_indices = scope.names.empty() || scope.keeps_indices;
  for (Syntax& node : tree.nodes) {
    if (node.kind == Kind::name) resolve(node, tree, scope);
    if (node.kind == Kind::element && (node.name != "x" || !has_indices)) {
      fail_at(tree.text, node.position,
              concat(in_quotes(node.name), " takes no index; ",
                     has_indices ? "only x does, and functions take round brackets"
                                 : "the variables here are " + joined(scope.names, ", ")));
    }
  }
}

}  // namespace mobiq::formula
