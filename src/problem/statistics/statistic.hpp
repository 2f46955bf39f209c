// A statistic, such as the variance, adds outputs that are functions of several means. Each file of
// this folder defines one by formulas alone, so that every later part may include it: `sampling`
// sums its terms, `statistics` finds its errors by the delta method, and `planning` looks for jumps
// in its linearisation. All means are under the weight divided by its mass.
#pragma once

#include <optional>

#include "mobiq/estimation/job.hpp"
#include "mobiq/models/model.hpp"

namespace mobiq {

/// The estimate of the mean of an output's terms, over all levels.
struct MeanOfTerms {
  long double value = 0;
  /// The standard error that the replicates show; 0 if there are none.
  long double scatter = 0;
};

/// The tangent of a statistic at the estimated means. With t the mean of its own terms and m_i that
/// of input i, the statistic is (t + constant + Σ slopes[i] m_i) / divisor.
struct Linearisation {
  long double constant = 0;
  std::vector<long double> slopes;
  /// It must be positive.
  long double divisor = 1;
};

/// An output that a statistic adds. It has one sum of its own, and may use those of other outputs.
struct DerivedOutput {
  std::string name;
  /// The other outputs whose sums it uses. They come before it among the problem's outputs.
  std::vector<std::size_t> inputs;
  /// Sets its own term at each node of a batch, from the model's outputs `fine`. On a correction
  /// between two levels, `coarse` has columns too, and the term of `coarse` is to be subtracted.
  std::function<void(Nodes fine, Nodes coarse, std::span<double> terms)> set_terms;
  std::function<Linearisation(MeanOfTerms own, std::span<const MeanOfTerms> inputs)> linearise;
  /// Bounds how far rounding in the model's values moves `undivided`, the statistic times its
  /// divisor, if it moves the values of input i by at most `bounds[i]`.
  std::function<long double(long double undivided, std::span<const long double> bounds)>
      digits_bound;
  /// For a complex model, the derived output that is the same statistic of the other part.
  std::optional<std::size_t> other_part{};
};

/// The outputs of all statistics that the job or the model asks for. They follow the model's own.
std::vector<DerivedOutput> derived_outputs(const Job& job, const Model& model);

}  // namespace mobiq
