#include "mobiq/maps/weight.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/text.hpp"
#include "formula/formula.hpp"
#include "maps/by_values.hpp"
#include "maps/kernels.hpp"
#include "maps/quantile_table.hpp"
#include "mobiq/core/error.hpp"

namespace mobiq {
namespace {

constexpr long double pi = std::numbers::pi_v<long double>;

Density named_density(Family family, std::string_view name, const std::vector<double>& parameters,
                      double location, double scale, long double standard_height) {
  std::vector<std::string> texts(parameters.size());
  std::transform(parameters.begin(), parameters.end(), texts.begin(), exact_text);
  Density density;
  density.family = family;
  density.description = concat(name, "(", joined(texts, ","), ")");
  if (!(scale >= 1e-100 && scale <= 1e100 && std::abs(location) <= 1e100)) {
    throw InputError(
        concat("the weight ", density.description, " needs ",
               family == Family::uniform ? "a lower end below its upper one" : "a positive scale",
               ", and sizes between 1e-100 and 1e100"));
  }
  density.location = location;
  density.scale = scale;
  density.log_constant = std::log(standard_height / scale);
  return density;
}

/// A formula in x alone. A weight serves any number of variables, so `d` would silently be 1.
Formula weight_formula(const std::string& text) {
  if (implied_dim({text}) != 1) {
    throw InputError(
        concat("the weight's formula ", in_quotes(text),
               " may use only x, the one variable that it weighs; write d as a number"));
  }
  return {{text}, {}};
}

/// Γ(a + 1/2) / Γ(a), without the cancellation of two large logarithms.
long double half_step_gamma_ratio(long double a) {
  if (a < 500) return std::tgamma(a + 0.5L) / std::tgamma(a);
  return std::sqrt(a) * std::exp((-1 / 8.L + (1 / 192.L - 1 / (640 * a * a)) / (a * a)) / a);
}

}  // namespace

Weight::Weight(Density density) : density_(std::make_shared<Density>(std::move(density))) {}

const std::string& Weight::description() const { return density_->description; }

Weight Weight::normal(double mean, double deviation) {
  return Weight(named_density(Family::normal, "normal", {mean, deviation}, mean, deviation,
                              1 / std::sqrt(2 * pi)));
}

Weight Weight::logistic(double location, double scale) {
  return Weight(named_density(Family::logistic, "logistic", {location, scale}, location, scale, 1));
}

Weight Weight::student(double freedom, double location, double scale) {
  if (!(freedom >= 0.5 && freedom <= 1e15)) {
    throw InputError(
        concat("a Student weight needs 0.5 to 1e15 degrees of freedom, not ", exact_text(freedom)));
  }
  Density density =
      named_density(Family::student, "student", {freedom, location, scale}, location, scale,
                    half_step_gamma_ratio(freedom / 2) / std::sqrt(freedom * pi));
  density.freedom = freedom;
  const DensityValues shape = [freedom](std::span<const double> x, double* out) {
    student_shape(freedom, x.data(), x.size(), out);
  };
  density.quantiles = std::make_shared<QuantileTable>(tabulate_quantiles(
      shape, survey_weight(sample_octaves(shape), density.description), {}, density.description));
  return Weight(std::move(density));
}

Weight Weight::uniform(double low, double high) {
  Density density = named_density(Family::uniform, "uniform", {low, high}, (low + high) / 2,
                                  (high - low) / 2, 0.5L);
  density.low.x = low;
  density.high.x = high;
  return Weight(std::move(density));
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
    return InputError(concat("the weight ", in_quotes(text), " ", problem,
                             "; use normal(mu,sigma), logistic(mu,s), student(nu), "
                             "student(nu,mu,s), cauchy(mu,s), uniform(a,b) or expr(formula in x)"));
  };
  const auto open = text.find('(');
  const std::string name = lower_case(trimmed(text.substr(0, open)));
  std::string_view inside;
  if (open != std::string_view::npos) {
    if (!text.ends_with(')')) throw refusal("does not end with ')'");
    inside = text.substr(open + 1, text.size() - open - 2);
  }
  if (name == "expr") return formula(std::string(inside));
  const bool is_student = name == "student";
  if (!is_student && name != "normal" && name != "logistic" && name != "cauchy" &&
      name != "uniform") {
    throw refusal("is not known");
  }

  std::vector<double> p;
  for (const auto& piece : split_list(inside, ",;")) {
    // A parameter may be a constant formula, such as sqrt(2) or 2*pi.
    const auto number = parse_number(piece);
    p.push_back(number ? *number : weight_formula(piece)(std::array{std::nan("")}));
    if (!std::isfinite(p.back())) throw refusal("has a parameter that is not a finite number");
  }
  const std::size_t shapes = is_student ? 1 : 0;
  if (p.size() == shapes) p.insert(p.end(), {0, 1});
  if (p.size() != shapes + 2) throw refusal("has the wrong number of parameters");
  if (is_student) return student(p[0], p[1], p[2]);
  if (name == "cauchy") return student(1, p[0], p[1]);
  if (name == "uniform") return uniform(p[0], p[1]);
  return name == "normal" ? normal(p[0], p[1]) : logistic(p[0], p[1]);
}

unsigned max_degree(const Density& density) {
  switch (density.family) {
    case Family::normal:
      return 10;
    case Family::uniform:
      return 24;
    case Family::logistic:
      return 4;
    case Family::student:
      // Fourth moments must exist for a least-squares fit to settle.
      return static_cast<unsigned>(std::clamp(std::ceil(density.freedom / 4) - 1, 0.0, 6.0));
    default:
      return 0;
  }
}

}  // namespace mobiq
