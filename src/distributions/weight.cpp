#include "mobiq/maps/weight.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/text.hpp"
#include "distributions/by_values/by_values.hpp"
#include "distributions/family.hpp"
#include "formula/formula.hpp"
#include "mobiq/core/error.hpp"

namespace mobiq {
namespace {

/// A formula in x alone. A weight serves any number of variables, so `d` would silently be 1.
Formula weight_formula(const std::string& text) {
  if (implied_dim({text}) != 1) {
    throw InputError(
        concat("the weight's formula ", in_quotes(text),
               " may use only x, the one variable that it weighs; write d as a number"));
  }
  return {{text}, {}};
}

/// The forms of all families, as a message lists them.
std::string usage_of_forms() {
  std::vector<std::string> usages;
  for (const Family* family : families()) {
    for (const Form& form : family->forms) usages.emplace_back(form.usage);
  }
  return joined(usages, ", ");
}

/// Both are null if no form has the name.
std::pair<const Family*, const Form*> find_form(std::string_view name) {
  for (const Family* family : families()) {
    const auto form = std::ranges::find(family->forms, name, &Form::name);
    if (form != family->forms.end()) return {family, &*form};
  }
  return {};
}

Density named_density(std::string_view name, const std::vector<double>& parameters) {
  const auto [family, form] = find_form(name);
  return density_of_member(*family, form->member(parameters));
}

}  // namespace

Weight::Weight(Density density) : density_(std::make_shared<Density>(std::move(density))) {}

const std::string& Weight::description() const { return density_->description; }

Weight Weight::normal(double mean, double deviation) {
  return Weight(named_density("normal", {mean, deviation}));
}

Weight Weight::logistic(double location, double scale) {
  return Weight(named_density("logistic", {location, scale}));
}

Weight Weight::student(double freedom, double location, double scale) {
  return Weight(named_density("student", {freedom, location, scale}));
}

Weight Weight::uniform(double low, double high) {
  return Weight(named_density("uniform", {low, high}));
}

Weight Weight::formula(const std::string& expression) {
  auto values = [formula = weight_formula(expression)](std::span<const double> x,
                                                       double* out) mutable {
    const std::size_t room = padded(x.size());
    formula.evaluate({x.data(), x.size(), 1, room}, {out, x.size(), 1, room});
  };
  return Weight(density_by_values(values, concat("expr(", trimmed(expression), ")")));
}

Weight Weight::callable(std::function<double(double)> values, const std::string& name) {
  if (!values) throw InputError("the weight is an empty function; give one that can be called");
  const auto by_batch = [values = std::move(values)](std::span<const double> x, double* out) {
    std::transform(x.begin(), x.end(), out, std::cref(values));
  };
  return Weight(density_by_values(by_batch, concat("callable(", name, ")")));
}

Weight Weight::parse(std::string_view text) {
  text = trimmed(text);
  const auto refusal = [&](std::string_view problem) {
    return InputError(concat("the weight ", in_quotes(text), " ", problem, "; use ",
                             usage_of_forms(), " or expr(formula in x)"));
  };
  const auto open = text.find('(');
  const std::string name = lower_case(trimmed(text.substr(0, open)));
  std::string_view inside;
  if (open != std::string_view::npos) {
    if (!text.ends_with(')')) throw refusal("does not end with ')'");
    inside = text.substr(open + 1, text.size() - open - 2);
  }
  if (name == "expr") return formula(std::string(inside));
  const Form* form = find_form(name).second;
  if (form == nullptr) throw refusal("is not known");

  std::vector<double> p;
  for (const auto& piece : split_list(inside, ",;")) {
    // A parameter may be a constant formula, such as sqrt(2) or 2*pi.
    const auto number = parse_number(piece);
    p.push_back(number ? *number : weight_formula(piece)(std::array{std::nan("")}));
    if (!std::isfinite(p.back())) throw refusal("has a parameter that is not a finite number");
  }
  if (p.size() == form->required) p.insert(p.end(), form->defaults.begin(), form->defaults.end());
  if (p.size() != form->required + form->defaults.size()) {
    throw refusal("has the wrong number of parameters");
  }
  return Weight(named_density(name, p));
}

}  // namespace mobiq
