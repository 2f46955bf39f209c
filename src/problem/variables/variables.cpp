#include "problem/variables/variables.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

#include "core/require.hpp"
#include "distributions/scores.hpp"
#include "problem/variables/copula.hpp"
#include "simd/linear.hpp"

namespace mobiq {
namespace {

template <class Value>
void spread_over_variables(std::vector<Value>& list, std::size_t dim, std::string_view option) {
  require(list.size() <= 1 || list.size() == dim, option, " has ", list.size(), " values for ", dim,
          " variables; give one for all, or one for each");
  if (list.size() == 1) list.resize(dim, Value(list[0]));
}

void settle_names(Problem& p, std::size_t model_dim) {
  const std::size_t count = p.variables.size();
  require(p.weights.empty(), "--variable gives each variable its weight; drop --weight");
  require(p.covariance.empty(),
          "--variable gives each variable its weight; use --correlation in place of --covariance");
  require(p.dim == 0 || p.dim == count, "--variable is given ", count, " times, but --dim is ",
          p.dim, "; drop --dim");
  require(model_dim == 0 || model_dim == count, "the model has ", model_dim,
          " variables, but --variable is given ", count, " times; give it once for each");
  std::set<std::string_view> names;
  for (const auto& [name, weight] : p.variables) {
    require(is_identifier(name), "--variable ", in_quotes(name),
            " needs a name of ASCII letters, digits and _, with no digit first");
    require(names.insert(name).second, "--variable ", in_quotes(name),
            " is given twice; give each variable its own name");
    p.weights.push_back(weight);
  }
}

void take_factor(Problem& p, CovarianceFactor found, std::string_view matrix) {
  p.factor = std::move(found.matrix);
  if (found.mending == 0) return;
  p.notes.push_back(concat("the ", matrix,
                           " is taken for a singular one that was rounded. That moves its entries "
                           "by up to ",
                           rounded_text(found.mending, 2),
                           " of the variances, which the interval does not include"));
}

void settle_covariance(Problem& p) {
  require(p.weights.empty(), "--covariance sets the weight; drop --weight");
  require(p.correlation.empty(), "give --covariance or --correlation, not both");
  require(p.covariance.size() == p.dim * p.dim, "the covariance has ", p.covariance.size(),
          " entries, but ", p.dim, " variables need ", p.dim, " by ", p.dim, "; check --dim");
  take_factor(p, covariance_factor(p.covariance, p.dim), "covariance");
  if (p.mean.empty()) p.mean = {0};
}

void settle_correlation(Problem& p) {
  require(p.correlation.size() == p.dim * p.dim, "--correlation has ", p.correlation.size(),
          " entries, but ", p.dim, " variables need ", p.dim, " by ", p.dim,
          "; give a row for each, or name its rows and columns after those of --variable");
  take_factor(p, correlation_factor(p.correlation, p.dim), "correlation");
  for (const auto& set : dependent_sets(p.correlation, p.dim)) {
    for (std::size_t at = 0; set.size() > 1 && at < set.size(); ++at) {
      const Density& density = p.marginals[set[at]].density();
      require(density.law && density.mass == 1, "--correlation joins named distributions, and ",
              variable_name(p, set[at]), " has the weight ", in_quotes(density.description),
              "; give it one of those, or the correlation 0");
      p.germs[set[at]] = Germ::normal_score;
    }
  }
}

/// A rotation turns only normal germs. Weights with kernels keep their own germs if that leaves two
/// to turn, since checkpoints hold sums over those.
void score_for_rotation(Problem& p) {
  for (const bool with_kernels : {false, true}) {
    std::size_t normal = 0;
    for (std::size_t j = 0; j < p.dim; ++j) {
      const Density& density = p.marginals[j].density();
      if (density.law && density.mass == 1 && !density.is_normal() &&
          density.is_known_by_values() != with_kernels)
        p.germs[j] = Germ::normal_score;
      normal += density.is_normal() || p.germs[j] == Germ::normal_score ? 1 : 0;
    }
    if (normal > 1) return;
  }
}

void settle_germs(Problem& p) {
  p.marginals = p.weights;
  for (const Weight& weight : p.marginals) p.germs.push_back(weight.density().germ);
  if (!p.correlation.empty()) settle_correlation(p);
  if (p.rotation == Use::on) score_for_rotation(p);
  const Weight normal = Weight::normal(), uniform = Weight::uniform();
  for (std::size_t j = 0; j < p.dim; ++j) {
    if (p.germs[j] != Germ::itself)
      p.weights[j] = p.germs[j] == Germ::probability ? uniform : normal;
  }
  if (std::ranges::count(p.germs, Germ::itself) == std::ssize(p.germs)) p.germs.clear();
}

std::string describe_weight(const Density& density) {
  if (!density.integrable) return concat(density.description, ", of infinite mass");
  constexpr int digits = 5;
  const auto [mean, deviation] = moments_of(density);
  // Less than this changes no digit of a model that is not strongly singular.
  constexpr double worth_telling = 1e-10;
  const double at_ends = probability_at_ends(density);
  return concat(
      density.description, ": ",
      std::isnan(mean)
          ? concat("no mean, median ", rounded_text(quantile(density, 0.5, false), digits))
          : concat("mean ", rounded_text(mean, digits), ", ",
                   std::isnan(deviation) ? "no deviation"
                                         : "deviation " + rounded_text(deviation, digits)),
      at_ends < worth_telling
          ? ""
          : concat(". A probability of ", rounded_text(at_ends, 2),
                   " is within rounding of an end, so a model that is singular there is cut off"));
}

std::string describe_copula(const Problem& problem) {
  constexpr std::size_t most_pairs = 10;
  std::vector<std::string> pairs;
  std::size_t count = 0;
  for (std::size_t at = 0; at < problem.correlation.size(); ++at) {
    const std::size_t i = at / problem.dim, j = at % problem.dim;
    if (i >= j || problem.correlation[at] == 0 || ++count > most_pairs) continue;
    pairs.push_back(concat(variable_name(problem, i), " and ", variable_name(problem, j), " ",
                           problem.correlation[at]));
  }
  return concat("correlations of the normal scores: ", count == 0 ? "none" : joined(pairs, ", "),
                count > most_pairs ? concat(", and ", count - most_pairs, " more") : "");
}

}  // namespace

void settle_variables(Problem& p, std::size_t model_dim) {
  if (!p.variables.empty()) settle_names(p, model_dim);
  if (p.dim == 0) p.dim = model_dim > 0 ? model_dim : std::max<std::size_t>(stated_dim(p), 1);
  require(p.dim <= max_dim, "--dim ", p.dim, " is past the limit of ", max_dim, " variables");
  require(model_dim == 0 || model_dim == p.dim, "the model has ", model_dim,
          " variables, but --dim is ", p.dim, "; change or drop --dim");
  require(p.mean.empty() || !p.covariance.empty(),
          "--mean needs --covariance; for independent variables use --weight 'normal(mu,sigma)'");
  if (!p.covariance.empty()) settle_covariance(p);
  if (p.weights.empty()) p.weights = {Weight::normal()};
  spread_over_variables(p.weights, p.dim, "--weight");
  spread_over_variables(p.mean, p.dim, "--mean");
  spread_over_variables(p.scale, p.dim, "--scale");
  spread_over_variables(p.centre, p.dim, "--centre");
  for (const double c : p.scale) {
    require(c >= 1e-100 && c <= 1e100, "--scale must be positive, from 1e-100 to 1e100, not ", c);
  }
  for (const double x : p.centre) require(std::abs(x) <= 1e100, "--centre must be at most 1e100");
  for (const double x : p.mean) require(std::isfinite(x), "--mean must be finite");
  settle_germs(p);
}

bool is_field_variable(std::string_view name) {
  return name.starts_with(field_variable_prefix) &&
         parse_count(name.substr(field_variable_prefix.size()));
}

std::string variable_name(const Problem& problem, std::size_t variable) {
  return problem.variables.empty() ? concat("x[", variable + 1, "]")
                                   : problem.variables[variable].name;
}

Nodes model_variables(const Problem& problem, Values germs, Values spare) {
  const auto view = [](Values of) {
    return Nodes(of[0].data(), of.size(), of.columns(), of.stride());
  };
  if (!problem.factor.empty()) {
    multiply(problem.factor.data(), problem.mean.empty() ? nullptr : problem.mean.data(),
             view(germs), spare);
  }
  const Values variables = problem.factor.empty() ? germs : spare;
  for (std::size_t j = 0; j < problem.germs.size(); ++j)
    from_germs(problem.marginals[j].density(), problem.germs[j], variables[j]);
  return view(variables);
}

std::vector<std::string> describe_variables(const Problem& problem) {
  const auto leaves_doubt = [](const Weight& weight) {
    return weight.density().law && weight.density().is_known_by_values();
  };
  if (problem.variables.empty() && problem.correlation.empty() &&
      std::ranges::none_of(problem.marginals, leaves_doubt))
    return {};
  constexpr std::size_t most_lines = 100;
  std::vector<std::string> lines;
  std::size_t first = 0;
  for (std::size_t last = 0; first < problem.dim && lines.size() < most_lines; first = ++last) {
    const std::string& description = problem.marginals[first].description();
    while ((problem.variables.empty() || is_field_variable(problem.variables[first].name)) &&
           last + 1 < problem.dim && problem.marginals[last + 1].description() == description)
      ++last;
    lines.push_back(concat(variable_name(problem, first),
                           last > first ? " to " + variable_name(problem, last) : "", " ~ ",
                           describe_weight(problem.marginals[first].density())));
  }
  if (first < problem.dim) lines.push_back(concat("and ", problem.dim - first, " more variables"));
  if (!problem.correlation.empty()) lines.push_back(describe_copula(problem));
  return lines;
}

}  // namespace mobiq
