// The statistics that are no function of a few fixed sums. An *analysis* finds them from the values
// at single nodes, which it chooses as it learns where they matter.
#pragma once

#include <optional>

#include "mobiq/estimation/job.hpp"

namespace mobiq {

struct Problem;

/// An output on one side of a threshold.
struct Event {
  std::string name;
  std::size_t output = 0;
  bool above = false;
  /// Whether the threshold itself belongs to the event.
  bool inclusive = false;
  double threshold = 0;
  /// Whether its probability is listed in the place of its output, which is then not listed.
  bool replaces_output = false;

  bool holds(double value) const {
    return value == threshold ? inclusive : above ? value > threshold : value < threshold;
  }
};

struct QuantileRequest {
  std::string name;
  std::size_t output = 0;
  double probability = 0;
};

/// One variable, or several that get one pair of Sobol' indices.
struct VariableGroup {
  std::string name;
  /// The germs on which its variables, and no others, depend.
  std::vector<std::size_t> germs;
};

/// A measured value of an output, with the deviation of its normal error.
struct Observation {
  std::size_t output = 0;
  double value = 0, deviation = 1;
};

/// A lower log-likelihood, such as -∞, is raised to this, which sums can hold.
inline constexpr double impossible = -1e100;

struct Requests {
  /// The outputs that get variances, indices and quantiles.
  std::vector<std::size_t> subjects;
  bool variances = false;
  /// There are none without `Job::sensitivity`.
  std::vector<VariableGroup> groups;
  std::vector<QuantileRequest> quantiles;
  std::vector<Event> events;
  /// A posterior has one of these two.
  std::optional<std::size_t> log_likelihood;
  std::vector<Observation> observations{};

  bool has_posterior() const { return log_likelihood || !observations.empty(); }
  /// At one of the points, whose values are given by output. It is NaN where they are.
  double log_likelihood_at(const std::vector<std::vector<double>>& values, std::size_t point) const;
};

/// Whether the job asks for a statistic that only an analysis can give.
bool asks_for_analysis(const Job& job);

/// Reads the text of --probability, for outputs with these names. Throws InputError.
Event read_event(std::string_view text, const std::vector<std::string>& outputs);

/// What the problem's options ask of an analysis, after the `events` of the model itself. Throws
/// InputError.
Requests read_requests(const Problem& problem, std::vector<Event> events, bool variances);

}  // namespace mobiq
