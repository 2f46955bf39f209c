#include "report/plots/rate.hpp"

#include <algorithm>
#include <cmath>

#include "statistics/replicates.hpp"

namespace mobiq::report {
namespace {

/// The error at which the history has levelled off, or 0. A standard error is the scatter of the
/// replicates plus allowances, of which those for rounding do not fall with n. So an error far
/// above the scatter is a floor. Comparing it with the estimate instead would fail where the terms
/// cancel.
double error_floor(const OutputEstimate& last) {
  // The allowance for chance seldom widens the scatter more than this.
  constexpr double most_widening = 3;
  const double error = last.std_error.value_or(0);
  if (last.replicates.size() < 2) return error;
  const Spread spread = spread_of({last.replicates.begin(), last.replicates.end()});
  return error > most_widening * spread.deviation / std::sqrt(last.replicates.size()) ? error : 0;
}

bool is_above_floor(const OutputEstimate& output, double floor) {
  // At this multiple of the floor, the floor adds 5% to an error.
  constexpr double clearance = 3.2;
  const double error = output.std_error.value_or(0);
  return std::isfinite(error) && error > clearance * floor;
}

double after_pilot(const Result& result, const Snapshot& step) {
  return static_cast<double>(step.evaluations) - static_cast<double>(result.pilot_evaluations);
}

/// The first few steps are often computed together, and only the last of them has its own time.
std::size_t first_timed_step(const std::vector<Snapshot>& history) {
  const double soon = std::lerp(history.front().seconds, history.back().seconds, 0.02);
  std::size_t step = 0;
  while (step + 2 < history.size() && history[step + 1].seconds <= soon) ++step;
  return step;
}

/// Estimates when the pilot ended, which a file does not say, by going back at the run's mean pace.
double seconds_at_start(const Result& result) {
  const Snapshot &first = result.history[first_timed_step(result.history)],
                 &last = result.history.back();
  const double pace =
      (last.seconds - first.seconds) / (after_pilot(result, last) - after_pilot(result, first));
  return std::max(first.seconds - pace * after_pilot(result, first), 0.0);
}

}  // namespace

double work_of(const Snapshot& step, Work work) {
  return work == Work::seconds ? step.seconds : static_cast<double>(step.evaluations);
}

double Rate::error_at(double work) const {
  return std::exp(log_factor - order * std::log(work - start));
}

std::optional<Rate> fit_rate(const Result& result, std::size_t output, Work work) {
  constexpr std::size_t fewest_steps = 3;
  constexpr double least_span = 3, most_span = 256;
  if (result.status == Status::unreliable || result.history.size() < fewest_steps) return {};
  Rate rate;
  rate.start = work == Work::seconds ? seconds_at_start(result)
                                     : static_cast<double>(result.pilot_evaluations);
  // The first timed step went into the start, so it is no measurement.
  const std::size_t first = work == Work::seconds ? first_timed_step(result.history) + 1 : 0;
  const double floor = error_floor(result.history.back().outputs[output]);
  std::vector<long double> xs, ys;
  double most = 0, least = HUGE_VAL;
  for (std::size_t k = result.history.size(); k-- > first;) {
    const Snapshot& step = result.history[k];
    const double spent = work_of(step, work);
    if (!is_above_floor(step.outputs[output], floor) || !(spent > rate.start)) continue;
    const double evaluations = after_pilot(result, step);
    // Steps that only add a level would count one error many times.
    if (evaluations > 0.9 * least) continue;
    if (evaluations < most / most_span) break;
    most = std::max(most, evaluations);
    least = evaluations;
    rate.first = xs.empty() ? spent : std::min(rate.first, spent);
    rate.last = std::max(rate.last, spent);
    xs.push_back(std::log(spent - rate.start));
    ys.push_back(std::log(step.outputs[output].std_error.value_or(0)));
  }
  if (xs.size() < fewest_steps) return {};
  // Time that goes mostly into checkpoints grows more slowly than the work, which flatters the
  // rate.
  const double span = (rate.last - rate.start) / (rate.first - rate.start);
  if (span < least_span || span < std::pow(most / least, 0.85)) return {};
  const long double mean_x = spread_of(xs).mean, mean_y = spread_of(ys).mean;
  long double squares = 0, products = 0;
  for (std::size_t k = 0; k < xs.size(); ++k) {
    squares += (xs[k] - mean_x) * (xs[k] - mean_x);
    products += (xs[k] - mean_x) * (ys[k] - mean_y);
  }
  rate.order = static_cast<double>(-products / squares);
  rate.log_factor = static_cast<double>(mean_y + rate.order * mean_x);
  return rate;
}

}  // namespace mobiq::report
