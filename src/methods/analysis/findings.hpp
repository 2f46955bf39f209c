// The estimates of everything that an analysis was asked for, by its samples as they are now.
#pragma once

#include "estimators/sobol_indices.hpp"
#include "estimators/tails.hpp"
#include "estimators/unseen_part.hpp"
#include "methods/analysis/samples.hpp"

namespace mobiq {

struct Finding {
  std::string name;
  /// The name under which a stage serves it.
  std::string key;
  Estimate estimate;
  /// What a relative tolerance multiplies, if that is not the estimate.
  std::optional<long double> size{};
};

/// The tail from which a quantile or a probability is found, which is the less likely one.
Tail tail_of(const QuantileRequest& request);
Tail tail_of(const Event& event, bool complement);

class Findings {
 public:
  /// Both must outlive it.
  Findings(const Problem& problem, const AnalysisSamples& samples);

  /// The variances, indices, quantiles, probabilities and posterior, in the order of the outputs.
  std::vector<Finding> all();
  /// Whether the residuals of some output's surrogate widen its indices more than sampling does.
  bool residuals_matter();
  /// The share of an output's variance that its surrogate leaves.
  double unexplained(std::size_t output);
  /// The weighted share of the plain points at which the event holds.
  double share_of(const Event& event) const;

  /// The analysis's own plain points, or those that the run before it has kept.
  enum class Plain { own, kept };
  /// What those have missed of an output, by all other samples but the posterior's.
  UnseenPart unseen_by(Plain which, std::size_t output);

 private:
  const WeightedPoints& points(Plain which) const {
    return which == Plain::own ? own_ : samples_.kept->random;
  }
  const WeightedPoints& plain() const { return points(used_); }
  const WeightedPoints& aimed(const std::string& name);
  std::vector<const WeightedPoints*> samples_beside(Plain which);
  const ChosenPoints& chosen() const;
  double fit_work() const;
  const Surrogate& surrogate(std::size_t output) { return surrogate(used_, output); }
  const Surrogate& surrogate(Plain which, std::size_t output);
  /// By the output's surrogate, or by one of a low degree if that gives the narrower interval.
  VarianceParts variance_parts(std::size_t output);
  const WeightedPoints* dense_for(const WeightedPoints& points, const SamplingScheme* scheme,
                                  std::optional<WeightedPoints>& made) const;
  Estimate tail_estimate(const std::string& name, const Tail& tail);
  void add_variances_and_indices(std::vector<Finding>& findings);
  void add_tails(std::vector<Finding>& findings);
  void add_posterior(std::vector<Finding>& findings) const;
  std::string plain_method(const Estimate& estimate) const;

  const Problem& problem_;
  const AnalysisSamples& samples_;
  /// The statistics come from the own plain points, unless the kept ones are more.
  Plain used_;
  WeightedPoints own_;
  std::optional<WeightedPoints> dense_;
  std::map<std::string, WeightedPoints> aimed_;
  ChosenPoints on_rays_;
  std::map<std::pair<Plain, std::size_t>, Surrogate> surrogates_;
  /// By the output and the highest degree.
  std::map<std::pair<std::size_t, unsigned>, Surrogate> tame_surrogates_;
};

}  // namespace mobiq
