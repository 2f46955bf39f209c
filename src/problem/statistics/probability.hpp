// On levels, the probability of an event is the mean of its indicator. Any other run leaves it to
// an analysis.
#pragma once

#include "problem/statistics/requests.hpp"
#include "problem/statistics/statistic.hpp"

namespace mobiq {

inline void add_probabilities(const Job& job, const Model& model,
                              std::vector<DerivedOutput>& outputs) {
  if (!job.multilevel) return;
  for (const std::string& text : job.probabilities) {
    const Event event = read_event(text, model.outputs);
    DerivedOutput& probability = outputs.emplace_back();
    probability.name = event.name;
    probability.set_terms = [event](Nodes fine, Nodes coarse, std::span<double> terms) {
      for (std::size_t i = 0; i < terms.size(); ++i) {
        const bool before = coarse.columns() > 0 && event.holds(coarse[event.output][i]);
        terms[i] = (event.holds(fine[event.output][i]) ? 1 : 0) - (before ? 1 : 0);
      }
    };
    probability.linearise = [](MeanOfTerms, std::span<const MeanOfTerms>) {
      return Linearisation{};
    };
    probability.digits_bound = [](long double, std::span<const long double>) { return 0.0L; };
  }
}

}  // namespace mobiq
