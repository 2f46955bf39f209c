#include "distributions/by_values/survey.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "mobiq/core/error.hpp"

namespace mobiq {
namespace {

constexpr std::string_view rescaling_remedy =
    "by a constant, inside the exponential if it has one, as in exp(c - x^2), and undo that in the "
    "result";

/// Below this share of its peak a weight has died out: even over the widest octave, of length
/// 2^130, such values add nothing to the mass.
constexpr double dead_share = 1e-250;
/// An overflow next to a value below this share of the peak is the formula's, not the weight's.
constexpr double vanished_share = 1e-30;
/// The mass is finite if |x| ρ(x) at the outermost samples is below this share of it, which is less
/// than a rounding error.
constexpr double greatest_outer_share = 1e-17;

[[noreturn]] void refuse_unseen_weight(const WeightSamples& samples,
                                       const std::string& description) {
  for (std::size_t i = 0; i < samples.x.size(); ++i) {
    if (std::isinf(samples.rho[i])) check_weight_value(description, samples.x[i], samples.rho[i]);
  }
  throw InputError(concat("the weight ", in_quotes(description),
                          " is nowhere positive and finite. If it underflows, being below 1e-308 "
                          "everywhere, multiply it ",
                          rescaling_remedy,
                          ". If it is too narrow to find, shift x so that its peak is near 0"));
}

}  // namespace

void Survey::add_edge(double x) {
  const auto place = std::ranges::lower_bound(edges, x);
  if (place == edges.end() || *place != x) edges.insert(place, x);
}

void refuse_denormal_weight(const std::string& description) {
  throw InputError(concat("the weight ", in_quotes(description),
                          " underflows: values below 1e-308 lose their digits. Multiply it ",
                          rescaling_remedy));
}

void check_weight_value(const std::string& description, double x, double value) {
  if (value >= 0 && std::isfinite(value)) return;
  if (value == HUGE_VAL) {
    throw InputError(
        concat("the weight ", in_quotes(description), " is ", rounded_text(value),
               " at x = ", rounded_text(x, 6),
               "; a weight must be finite. If it overflows, being above 1e308, divide it ",
               rescaling_remedy,
               ". If a difference cancels to 0 there, as exp(x) - 1 does, rewrite it, as expm1(x). "
               "If it grows without bound, move that factor into the integrand"));
  }
  throw InputError(concat("the weight ", in_quotes(description), " is ", rounded_text(value),
                          " at x = ", rounded_text(x, 6),
                          "; a weight must be finite and not negative. Move signs into the "
                          "integrand, and write if(x > 0, ..., 0) for a weight on a half line"));
}

Survey survey_weight(const WeightSamples& samples, const std::string& description) {
  const std::vector<double>&x = samples.x, &rho = samples.rho;
  double peak = 0;
  for (const double value : rho)
    peak = std::isfinite(value) ? std::max(peak, std::abs(value)) : peak;
  const auto alive = [&](double value) {
    return std::isfinite(value) && std::abs(value) > peak * dead_share;
  };
  const auto first_alive = std::find_if(rho.begin(), rho.end(), alive);
  if (first_alive == rho.end()) refuse_unseen_weight(samples, description);
  if (!std::isnormal(peak)) refuse_denormal_weight(description);
  const std::size_t first = std::max<std::size_t>(first_alive - rho.begin(), 1) - 1;
  const std::size_t last = std::min<std::size_t>(
      rho.rend() - std::find_if(rho.rbegin(), rho.rend(), alive), x.size() - 1);
  const bool skip_first = !std::isfinite(rho[first]) && rho[first + 1] < peak * vanished_share;
  const bool skip_last = !std::isfinite(rho[last]) && rho[last - 1] < peak * vanished_share;
  const std::size_t from = first + (skip_first ? 1 : 0);
  const std::size_t to = last - (skip_last ? 1 : 0);

  Survey survey;
  survey.edges = {x[from], x[to]};
  if (x[from] < 0 && x[to] > 0) survey.edges.push_back(0);
  std::vector<double> below(x.size());
  for (std::size_t i = from; i <= to; ++i) {
    check_weight_value(description, x[i], rho[i]);
    if (i > from) survey.mass += (rho[i] + rho[i - 1]) / 2 * (x[i] - x[i - 1]);
    below[i] = survey.mass;
    if (i % samples_per_octave == 0) survey.edges.push_back(x[i]);
    const bool is_peak = i > from && i < to && samples.is_peak(i);
    for (std::size_t reach = 1; is_peak && reach < samples_per_octave; reach *= 4) {
      survey.edges.insert(survey.edges.end(),
                          {x[i], x[i - std::min(reach, i - from)], x[std::min(i + reach, to)]});
    }
  }
  for (const double point : samples.close_points) {
    if (point > x[from] && point < x[to]) survey.edges.push_back(point);
  }
  std::sort(survey.edges.begin(), survey.edges.end());
  survey.edges.erase(std::unique(survey.edges.begin(), survey.edges.end()), survey.edges.end());

  const auto half = std::lower_bound(&below[from], &below[to], survey.mass / 2);
  survey.median = x[half - below.data()];
  const double beyond = std::max(rho[from] * std::abs(x[from]) * (from == 0 ? 1 : 0),
                                 rho[to] * std::abs(x[to]) * (to + 1 == x.size() ? 1 : 0));
  survey.integrable = std::isfinite(survey.mass) && beyond < greatest_outer_share * survey.mass;
  return survey;
}

}  // namespace mobiq
