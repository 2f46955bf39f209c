// The variance of an output f is the mean of f², less the square of the mean m of f.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/require.hpp"
#include "problem/statistics/statistic.hpp"

namespace mobiq {

/// The variance of the model's output `k`, whose name is `name`.
inline DerivedOutput variance_of(std::size_t k, const std::string& name) {
  DerivedOutput variance;
  variance.name = concat("variance(", name, ")");
  variance.inputs = {k};
  variance.set_terms = [k](Nodes fine, Nodes coarse, std::span<double> terms) {
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const double less = coarse.columns() > 0 ? coarse[k][i] : 0;
      // The factored difference of squares keeps its digits where the levels nearly agree.
      terms[i] = (fine[k][i] - less) * (fine[k][i] + less);
    }
  };
  // The tangent is the mean of f² - 2 m f + m². The square of an estimate of m is too large by the
  // square of its error, on average, so that is added back.
  variance.linearise = [](MeanOfTerms /*own*/, std::span<const MeanOfTerms> inputs) {
    const auto [m, error] = inputs[0];
    return Linearisation{m * m + error * error, {-2 * m}};
  };
  // Moving each value by b moves a deviation σ by at most b, and so σ² by b (2 σ + b).
  variance.digits_bound = [](long double value, std::span<const long double> bounds) {
    return bounds[0] * (2 * std::sqrt(std::abs(value)) + bounds[0]);
  };
  return variance;
}

/// Appends the variances of all outputs if the job asks for them, or else those that the model
/// lists.
inline void add_variances(const Job& job, const Model& model, std::vector<DerivedOutput>& outputs) {
  std::vector<std::size_t> wanted = model.variances;
  if (job.variance) {
    wanted.resize(model.outputs.size());
    std::iota(wanted.begin(), wanted.end(), 0);
  }
  const std::size_t first = outputs.size();
  for (const std::size_t k : wanted) {
    require(k < model.outputs.size(), "the model asks for the variance of output ", k,
            ", counted from 0, but has ", model.outputs.size(), " outputs");
    outputs.push_back(variance_of(k, model.outputs[k]));
    const auto other = model.is_complex ? std::ranges::find(wanted, k ^ 1) : wanted.end();
    if (other != wanted.end()) outputs.back().other_part = first + (other - wanted.begin());
  }
}

}  // namespace mobiq
