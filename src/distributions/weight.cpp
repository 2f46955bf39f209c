#include "mobiq/maps/weight.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/require.hpp"
#include "distributions/by_values/by_values.hpp"
#include "distributions/forms.hpp"
#include "formula/formula.hpp"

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

[[noreturn]] void refuse_weight(std::string_view text, std::string_view name,
                                std::string_view problem) {
  throw InputError(
      concat("the weight ", in_quotes(text), " ", problem, "; use ",
             name == "flat" ? "flat(a,b), where inf and -inf are allowed" : usage_of_forms(name)));
}

Density named_density(std::string_view name, const std::vector<double>& parameters) {
  std::vector<Argument> arguments;
  std::vector<std::string> texts;
  for (const double value : parameters) {
    arguments.push_back({"", value});
    texts.push_back(exact_text(value));
  }
  try {
    require(std::ranges::all_of(parameters, [](double value) { return std::isfinite(value); }),
            "has a parameter that is not a finite number");
    return density_of_form(name, arguments);
  } catch (const InputError& error) {
    refuse_weight(concat(name, "(", joined(texts, ","), ")"), name, error.what());
  }
}

/// A parameter may be a constant formula, such as sqrt(2) or 2*pi. Only an end may be infinite.
double parameter_value(std::string_view text, bool is_end) {
  const std::string word = lower_case(text);
  for (const std::string infinite : {"inf", "infinity"}) {
    if (word == infinite || word == "+" + infinite) return is_end ? HUGE_VAL : NAN;
    if (word == "-" + infinite) return is_end ? -HUGE_VAL : NAN;
  }
  const auto number = parse_number(text);
  const double value =
      number ? *number : weight_formula(std::string(text))(std::array{std::nan("")});
  return std::isfinite(value) ? value : NAN;
}

std::vector<Argument> read_arguments(std::string_view inside, bool are_ends) {
  std::vector<Argument> arguments;
  for (const std::string& piece : split_list(inside, ",;")) {
    // The = of a comparison in a formula is no name's.
    const std::size_t sign = piece.find_first_of("=<>!(");
    const bool is_named = sign != std::string::npos && piece[sign] == '=' && piece[sign + 1] != '=';
    const std::string name = is_named ? lower_case(trimmed(piece.substr(0, sign))) : "";
    const std::string_view text = trimmed(std::string_view(piece).substr(is_named ? sign + 1 : 0));
    require(!text.empty(), "has no value for ", in_quotes(name));
    require(is_named || arguments.empty() || arguments.back().name.empty(),
            "has a bare number after a named one (a decimal needs a point, not a comma)");
    require(!is_named || std::ranges::count(arguments, name, &Argument::name) == 0, "has ",
            in_quotes(name), " twice");
    const double value = parameter_value(text, are_ends || name == "low" || name == "high");
    require(!std::isnan(value), "has a parameter that is not a finite number");
    arguments.push_back({name, value});
  }
  return arguments;
}

/// The weight 1 between two ends.
Density flat_density(const std::vector<Argument>& arguments) {
  std::array ends{-HUGE_VAL, HUGE_VAL};
  for (std::size_t k = 0; k < arguments.size(); ++k) {
    const auto& [name, value] = arguments[k];
    require(name.empty() ? arguments.size() == 2 : name == "low" || name == "high",
            "needs the two ends of its range");
    ends[name.empty() ? k : name == "high"] = value;
  }
  const auto [low, high] = ends;
  require(low < high, "needs a lower end below its upper one");
  Density density;
  if (std::isfinite(low) && std::isfinite(high)) {
    density = density_of_form("uniform", {{"", low}, {"", high}});
    density.mass = static_cast<long double>(high) - low;
  } else {
    density = Weight::formula(std::isfinite(low)    ? "x > " + exact_text(low)
                              : std::isfinite(high) ? "x < " + exact_text(high)
                                                    : "1")
                  .density();
  }
  density.description = concat("flat(", exact_text(low), ",", exact_text(high), ")");
  return density;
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
  const auto open = text.find('(');
  const std::string name = lower_case(trimmed(text.substr(0, open)));
  std::string_view inside;
  if (open != std::string_view::npos) {
    if (!text.ends_with(')')) refuse_weight(text, name, "does not end with ')'");
    inside = text.substr(open + 1, text.size() - open - 2);
  }
  if (name == "expr") return formula(std::string(inside));
  try {
    const std::vector<Argument> arguments = read_arguments(inside, name == "flat");
    return Weight(name == "flat" ? flat_density(arguments) : density_of_form(name, arguments));
  } catch (const InputError& error) {
    const std::string_view problem = error.what();
    // A fault in a parameter's formula has its own remedy.
    if (problem.starts_with("formula ") || problem.starts_with("the weight")) throw;
    refuse_weight(text, name, problem);
  }
}

Variable Variable::parse(std::string_view text) {
  const std::size_t tilde = text.find('~');
  require(tilde != std::string_view::npos, "--variable ", in_quotes(text),
          " needs a name, ~ and a distribution, as in 'R1 ~ normal(1000,50)'");
  const std::string name(trimmed(text.substr(0, tilde)));
  try {
    return {name, Weight::parse(text.substr(tilde + 1))};
  } catch (const InputError& error) {
    throw InputError(concat("--variable ", in_quotes(name), ": ", error.what()));
  }
}

}  // namespace mobiq
