#include "core/text.hpp"
#include "formula/formula.hpp"
#include "mobiq/core/error.hpp"
#include "mobiq/models/model.hpp"

namespace mobiq {
namespace {

Model model_in_scope(const std::vector<std::string>& expressions, const FormulaScope& scope) {
  std::vector<std::string> names{"f"};
  if (expressions.size() != 1) {
    names.clear();
    for (std::size_t k = 1; k <= expressions.size(); ++k) names.push_back(concat("f", k));
  }
  Formula formula(expressions, scope);
  Model model = batch_model(
      [formula](Nodes nodes, Values values) mutable { formula.evaluate(nodes, values); }, names);
  model.cost = formula.cost();
  model.dim = scope.dim;
  model.options = model.identity = {{"expr", expressions}};
  model.min_batch = batch_padding;
  model.landmarks = numbers_in(joined(expressions, " "));
  model.answers = Answers::formula;
  return model;
}

}  // namespace

Model formula_model(const std::vector<std::string>& expressions, std::size_t dim) {
  return model_in_scope(expressions, {.dim = dim});
}

Model named_formula_model(const std::vector<std::string>& expressions,
                          const std::vector<Variable>& variables) {
  FormulaScope scope{.dim = variables.size(), .keeps_indices = true};
  for (const Variable& variable : variables) scope.names.push_back(variable.name);
  return model_in_scope(expressions, scope);
}

Model keister_model(std::size_t dim) {
  if (dim > 1200) {
    throw InputError(
        "Keister's integral overflows past 1200 dimensions; "
        "--expr 'cos(sqrt(sum(j, x[j]^2)/2))' gives it without the factor pi^(d/2)");
  }
  Model model = formula_model({"pi^(d/2) * cos(sqrt(sum(j, x[j]^2) / 2))"}, dim);
  model.options = model.identity = {{"model", {"keister"}}};
  return model;
}

}  // namespace mobiq
