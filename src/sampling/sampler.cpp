#include "sampling/sampler.hpp"

#include <cmath>
#include <numeric>

#include "core/text.hpp"
#include "mobiq/core/error.hpp"
#include "models/node_text.hpp"

namespace mobiq {
namespace {

/// A weight below about `min_weight`^0.9 is on the fringe of the cut-off. The terms there show
/// whether those past the cut-off would have mattered.
double fringe_below(double min_weight) { return std::ldexp(1.0, std::ilogb(min_weight) * 9 / 10); }

/// The square of a larger value is close to overflow.
constexpr double largest_field_value = 1e150;
/// A lighter node adds nothing to an integrand of ordinary size, so a message may advise skipping
/// it.
constexpr double far_node_weight = 1e-20;

}  // namespace

Sampler::Sampler(const Problem& problem, const SamplingScheme& scheme, Evaluators& evaluators)
    : problem_(problem),
      scheme_(scheme),
      watched_(scheme.watched),
      source_(problem, scheme),
      control_(scheme.plan.control_variate, problem),
      fringe_weight_(fringe_below(scheme.plan.min_weight)),
      values_(problem, scheme, evaluators, batch_capacity(problem)),
      controls_(scheme.plan.control_variate.coefficients.size(), batch_capacity(problem)),
      ones_(1, batch_capacity(problem)) {
  std::fill_n(ones_[0], batch_capacity(problem), 1.0);
  if (!watched_.empty()) return;
  watched_.resize(problem.outputs.size());
  std::iota(watched_.begin(), watched_.end(), 0);
}

void Sampler::add(const Segment& segment, std::uint64_t first, std::size_t count, Tally& tally) {
  const std::size_t outputs = watched_.size();
  batch_.weights = {};
  batch_.outputs.assign(outputs * (scheme_.also_uncontrolled ? 2 : 1), {});
  batch_.values.clear();
  batch_.fields.clear();
  batch_.digits.clear();
  batch_.samples.clear();

  source_.generate(segment, first, count);
  source_.drop_weightless();
  const std::size_t size = source_.variables().size();
  batch_.model_calls = size;
  if (size > 0) {
    if (controls_.columns() > 0) control_.evaluate(source_.variables(), controls_.values(size));
    const Nodes nodes = source_.finish();
    if (!scheme_.values_only) sum_weights(size);
    values_.evaluate(nodes);
    if (!scheme_.values_only) sum_outputs(nodes);
    if (scheme_.with_fields) sum_fields(nodes);
    if (problem_.keep_samples) keep_samples(nodes, first);
    for (std::size_t i = 0; scheme_.keep_values && i < size; ++i) {
      batch_.values.push_back(static_cast<double>(first + source_.offset(i)));
      for (const std::size_t k : watched_) batch_.values.push_back(values_[k][i]);
    }
  }
  tally += batch_;
}

void Sampler::keep_samples(Nodes nodes, std::uint64_t first) {
  std::vector<double>& rows = batch_.samples;
  for (std::size_t level = coarsest_called(problem_, scheme_.level); level <= scheme_.level;
       ++level) {
    const Nodes outputs = values_.as_returned(level);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      rows.insert(rows.end(), {static_cast<double>(first + source_.offset(i)),
                               static_cast<double>(level), source_.weights()[i]});
      for (std::size_t j = 0; j < nodes.columns(); ++j) rows.push_back(nodes[j][i]);
      for (std::size_t k = 0; k < problem_.model_outputs(); ++k) rows.push_back(outputs[k][i]);
    }
  }
}

void Sampler::sum_weights(std::size_t size) {
  if (add_terms({ones_[0], nullptr, source_.weights(), size, fringe_weight_}, batch_.weights))
    return;
  throw InputError("the weight of a node overflows; use --transform auto, or rescale the weight");
}

void Sampler::sum_outputs(Nodes nodes) {
  const std::size_t outputs = watched_.size();
  Terms terms{nullptr, nullptr, source_.weights(), nodes.size(), fringe_weight_};
  for (std::size_t k = 0; k < batch_.outputs.size(); ++k) {
    const std::size_t output = watched_[k % outputs];
    terms.values = values_[output];
    terms.control = k < outputs && control_.controls(output) ? controls_[output] : nullptr;
    if (!add_terms(terms, batch_.outputs[k])) report_bad_value(nodes, output);
  }
  if (problem_.answers == Answers::formula || scheme_.level > 0 || !scheme_.watched.empty()) return;
  for (std::size_t k = 0; k < problem_.model_outputs(); ++k)
    batch_.digits.push_back(digits_of({values_[k], nodes.size()}));
}

void Sampler::sum_fields(Nodes nodes) {
  const Nodes fields = values_.fields();
  batch_.fields.resize(2 * fields.columns());
  const std::size_t bad =
      sum_columns(fields, values_.coarser_fields(), source_.weights(), batch_.fields.data());
  if (bad == fields.columns()) return;
  std::size_t node = 0;
  while (node + 1 < nodes.size() && std::abs(fields[bad][node]) < largest_field_value) ++node;
  throw ModelError(concat("value ", bad + 1, " of the fields, or its square, is not finite at ",
                          node_text(nodes, node),
                          "; the model must be finite wherever the weight is positive"));
}

void Sampler::report_bad_value(Nodes nodes, std::size_t output) const {
  const double* weights = source_.weights();
  const double* values = values_[output];
  // The heaviest bad node says most about the cause.
  std::size_t worst = nodes.size();
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (std::isfinite(values[i] * weights[i])) continue;
    if (worst == nodes.size() || weights[i] > weights[worst]) worst = i;
  }
  const std::string name = in_quotes(problem_.outputs[output]);
  if (worst == nodes.size()) {
    throw ModelError(
        concat("the control variate of ", name, " overflows; use --control-variate off"));
  }
  const double value = values[worst];
  const std::size_t level = scheme_.level;
  std::string where;
  for (std::size_t l = level + 1; problem_.multilevel && l-- > coarsest_called(problem_, level);)
    where += concat(l == level ? " on " : " or ", problem_.levels[l].name);
  std::vector<std::string> variables;
  for (const Variable& variable : problem_.variables) variables.push_back(variable.name);
  const std::string names = variables.empty() ? "" : concat(" for (", joined(variables, ", "), ")");
  throw ModelError(concat(
      "output ", name, " is ", std::isnan(value) ? "NaN" : exact_text(value), where, " at ",
      node_text(nodes, worst), names, ", a node of weight ", rounded_text(weights[worst]), "; ",
      weights[worst] < far_node_weight
          ? "if the integral converges, skip such far nodes with a larger --min-weight"
          : "the model must be finite, and not overflow, wherever the weight is positive",
      variables.empty() ? "" : ". To bound a variable, give it low= or high="));
}

}  // namespace mobiq
