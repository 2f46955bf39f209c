#include "problem/statistics/requests.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>
#include <set>

#include "core/require.hpp"
#include "problem/problem.hpp"
#include "problem/statistics/groups.hpp"

namespace mobiq {
namespace {

/// Each takes a pass over all the points.
constexpr std::size_t most_statistics = 10'000;
/// A search for a rarer tail would pass the scores that a quantile table has.
constexpr double least_tail = 1e-15;

/// Blanks do not count, since the built-in PDEs respell their quantities without them.
std::size_t output_named(std::string_view name, const std::vector<std::string>& outputs,
                         std::string_view option) {
  const auto unspaced = [](std::string_view text) {
    std::string kept(text);
    std::erase(kept, ' ');
    return kept;
  };
  auto found = std::ranges::find(outputs, name);
  if (found == outputs.end()) found = std::ranges::find(outputs, unspaced(name), unspaced);
  require(found != outputs.end(), option, " names ", in_quotes(name),
          ", which is no output; the outputs are ", in_quotes(joined(outputs, ", ")));
  return found - outputs.begin();
}

/// The shortest digits, with an exponent only below 1e-4, as printf and Python write them.
std::string probability_text(double probability) {
  std::array<char, 32> text{};
  constexpr double least_without_exponent = 1e-4;
  const auto format = probability < least_without_exponent ? std::chars_format::scientific
                                                           : std::chars_format::fixed;
  return {text.data(), std::to_chars(text.begin(), text.end(), probability, format).ptr};
}

Observation read_observation(std::string text, const std::vector<std::string>& outputs) {
  const std::string given = text;
  for (const std::string_view spelling : {"±", "+/-"}) {
    if (const std::size_t at = text.rfind(spelling); at != std::string::npos)
      text.replace(at, spelling.size(), "+-");
  }
  const std::size_t sign = text.rfind('='), error = text.rfind("+-");
  const bool has_parts = sign < error && error != std::string::npos;
  const std::string_view whole = text;
  const auto value =
      has_parts ? parse_number(trimmed(whole.substr(sign + 1, error - sign - 1))) : std::nullopt;
  const auto deviation = has_parts ? parse_number(trimmed(whole.substr(error + 2))) : std::nullopt;
  if (!value || !deviation || !(*deviation > 0)) {
    throw InputError(concat("--observe ", in_quotes(given),
                            " must be 'OUT = Y +- SD', with the measured value and the positive "
                            "deviation of its error"));
  }
  return {output_named(trimmed(whole.substr(0, sign)), outputs, "--observe"), *value, *deviation};
}

template <class Named>
void append_once(std::vector<Named>& list, Named item) {
  if (std::ranges::count(list, item.name, &Named::name) == 0) list.push_back(std::move(item));
}

}  // namespace

double Requests::log_likelihood_at(const std::vector<std::vector<double>>& values,
                                   std::size_t point) const {
  double sum = log_likelihood ? values[*log_likelihood][point] : 0;
  for (const auto& [output, value, deviation] : observations) {
    const double misfit = (values[output][point] - value) / deviation;
    sum -= misfit * misfit / 2 + std::log(deviation * std::sqrt(2 * std::numbers::pi));
  }
  return sum;
}

bool asks_for_analysis(const Job& job) {
  return job.sensitivity || !job.quantiles.empty() || !job.log_likelihood.empty() ||
         !job.observations.empty() || (!job.probabilities.empty() && !job.multilevel);
}

Event read_event(std::string_view text, const std::vector<std::string>& outputs) {
  const std::size_t sign = text.find_last_of("<>");
  const auto refusal = [&] {
    return InputError(concat("--probability ", in_quotes(text),
                             " must be 'OUT < T' or 'OUT > T', with an output and then a number. "
                             "A shell needs the quotes"));
  };
  if (sign == std::string_view::npos) throw refusal();
  Event event{.name = {}, .above = text[sign] == '>'};
  event.inclusive = text.substr(sign + 1).starts_with('=');
  const std::string_view relation = text.substr(sign, event.inclusive ? 2 : 1);
  const std::string_view number = trimmed(text.substr(sign + relation.size()));
  const auto threshold = parse_number(number);
  if (!threshold) throw refusal();
  event.threshold = *threshold;
  event.output = output_named(trimmed(text.substr(0, sign)), outputs, "--probability");
  event.name = concat("probability(", outputs[event.output], " ", relation, " ", number, ")");
  return event;
}

Requests read_requests(const Problem& problem, std::vector<Event> events, bool variances) {
  std::vector<std::string> outputs = problem.outputs;
  outputs.resize(problem.model_outputs());
  Requests requests{.subjects = {},
                    .variances = variances,
                    .groups = {},
                    .quantiles = {},
                    .events = std::move(events),
                    .log_likelihood = {}};
  if (!problem.log_likelihood.empty())
    requests.log_likelihood =
        output_named(trimmed(problem.log_likelihood), outputs, "--log-likelihood");
  require(problem.log_likelihood.empty() || problem.observations.empty(),
          "give --log-likelihood or --observe, not both");
  for (const std::string& text : problem.observations)
    requests.observations.push_back(read_observation(text, outputs));
  std::set<std::string_view> seen;
  for (std::size_t k = 0; k < outputs.size(); ++k) {
    if (k != requests.log_likelihood && seen.insert(outputs[k]).second)
      requests.subjects.push_back(k);
  }
  require(
      !requests.subjects.empty() || (!problem.sensitivity && problem.quantiles.empty()),
      "--sensitivity and --quantile leave out the log-likelihood, and there is no other output; "
      "add one, or drop them");
  if (problem.sensitivity) requests.groups = read_groups(problem);
  const std::size_t count =
      requests.subjects.size() * (2 * requests.groups.size() + problem.quantiles.size()) +
      problem.probabilities.size();
  require(count <= most_statistics, count,
          " indices, quantiles and probabilities are past the limit of ", most_statistics,
          "; ask for fewer, or join variables with --group");
  for (const double p : problem.quantiles) {
    require(p >= least_tail && 1 - p >= least_tail,
            "--quantile needs a probability from 1e-15 to "
            "1 - 1e-15, such as 0.99 for 99%, not ",
            exact_text(p));
  }
  for (const std::size_t k : requests.subjects) {
    for (const double p : problem.quantiles)
      append_once(requests.quantiles,
                  {concat("quantile(", outputs[k], ",", probability_text(p), ")"), k, p});
  }
  for (const std::string& text : problem.probabilities)
    append_once(requests.events, read_event(text, outputs));
  return requests;
}

}  // namespace mobiq
