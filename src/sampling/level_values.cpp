#include "sampling/level_values.hpp"

#include <cmath>

#include "core/text.hpp"
#include "mobiq/core/error.hpp"
#include "models/node_text.hpp"
#include "simd/linear.hpp"

namespace mobiq {

LevelValues::LevelValues(const Problem& problem, const SamplingScheme& scheme,
                         Evaluators& evaluators, std::size_t capacity)
    : problem_(problem),
      level_(scheme.level),
      may_fail_((!scheme.listed_nodes.empty() || !scheme.mixture.empty()) && !scheme.in_batches),
      evaluators_(evaluators),
      differences_(level_ > 0 ? problem.model_outputs() : 0, capacity),
      derived_(problem.derived.size(), capacity) {
  evaluators_.resize(problem.levels.size());
  const std::size_t columns =
      problem.model_outputs() + (scheme.with_fields ? problem.field_values() : 0);
  for (std::size_t level = coarsest_called(problem, level_); level <= level_; ++level)
    returned_.emplace_back(columns, capacity);
  while (problem.extrapolate && extrapolated_.size() + 1 < returned_.size())
    extrapolated_.emplace_back(columns, capacity);
  if (level_ == 0) returned_.emplace_back(0, capacity);
}

void LevelValues::evaluate(Nodes nodes) {
  size_ = nodes.size();
  if (may_fail_) {
    try_each_node(nodes);
  } else {
    call_model(level_, nodes, returned_[0]);
  }
  if (const auto k = problem_.requests.log_likelihood;
      k && problem_.analysis == AnalysisKind::alone) {
    for (double& value : std::span(returned_[0][*k], size_)) value = std::max(value, impossible);
  }
  for (std::size_t down = 1; level_ > 0 && down < returned_.size(); ++down)
    call_model(level_ - down, nodes, returned_[down]);
  extrapolate();
  for (std::size_t k = 0; k < derived_.columns(); ++k)
    problem_.derived[k].set_terms(fine().nodes(size_), coarse().nodes(size_), {derived_[k], size_});
  for (std::size_t k = 0; level_ > 0 && k < problem_.model_outputs(); ++k) {
    const double *const finer = fine()[k], *const coarser = coarse()[k];
    for (std::size_t i = 0; i < size_; ++i) differences_[k][i] = finer[i] - coarser[i];
  }
}

/// This is Richardson's extrapolation at each node, so the differences get smaller there too, and
/// not only in the mean.
void LevelValues::extrapolate() {
  for (std::size_t down = 0; down < extrapolated_.size(); ++down) {
    for (std::size_t k = 0; k < extrapolated_[down].columns(); ++k) {
      const double *const finer = returned_[down][k], *const coarser = returned_[down + 1][k];
      for (std::size_t i = 0; i < size_; ++i)
        extrapolated_[down][k][i] = finer[i] + problem_.extrapolation * (finer[i] - coarser[i]);
    }
  }
}

void LevelValues::try_each_node(Nodes nodes) {
  const Columns node(nodes.columns(), 1), values(returned_[0].columns(), 1);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (std::size_t j = 0; j < nodes.columns(); ++j) node[j][0] = nodes[j][i];
    bool failed = false;
    try {
      call_model(level_, node.nodes(1), values);
    } catch (const ModelError&) {
      failed = true;
    }
    for (std::size_t k = 0; k < values.columns(); ++k)
      returned_[0][k][i] = failed ? NAN : values[k][0];
  }
}

const double* LevelValues::operator[](std::size_t output) const {
  const std::size_t own = problem_.model_outputs();
  if (output >= own) return derived_[output - own];
  return level_ > 0 ? differences_[output] : returned_[0][output];
}

Nodes LevelValues::fields_of(const Columns& columns) const {
  const std::size_t outputs = std::min(problem_.model_outputs(), columns.columns());
  return {columns[outputs], size_, columns.columns() - outputs, columns.nodes(size_).stride()};
}

void LevelValues::call_model(std::size_t level, Nodes nodes, const Columns& into) {
  if (!evaluators_[level]) evaluators_[level] = problem_.levels[level].make_evaluator();
  // An output that the model forgets to set is then an error, not a stale number.
  for (std::size_t k = 0; k < into.columns(); ++k) fill(std::nan(""), nodes.size(), into[k]);
  try {
    evaluators_[level](nodes, into.values(nodes.size()));
  } catch (const Error&) {
    throw;
  } catch (const std::exception& error) {
    throw ModelError(concat("the model failed on a batch of ", nodes.size(), " that starts at ",
                            node_text(nodes, 0), ": ", error.what()));
  }
}

}  // namespace mobiq
