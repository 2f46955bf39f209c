#include "methods/few_solves/tail_rays.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "methods/few_solves/tuning.hpp"
#include "planning/pilot/pilot.hpp"
#include "sampling/node_source.hpp"
#include "statistics/error_bar/chance.hpp"

namespace mobiq {
namespace {

using Scores = std::vector<double>;

/// The normal score that has this probability above it.
double score_beyond(double tail) {
  static const Weight normal = Weight::normal();
  return quantile(normal.density(), tail, true);
}

/// By point and variable.
std::vector<Scores> normal_scores(const Problem& problem, const RandomPoints& random,
                                  std::size_t count) {
  std::vector<Scores> scores(count, Scores(problem.dim));
  const PointSet points = replicate_points(problem, random.scheme, 0, count);
  std::vector<std::uint64_t> cube(count + batch_padding);
  for (std::size_t coordinate = 0; coordinate < problem.dim; ++coordinate) {
    points.generate(coordinate, 0, count, cube.data());
    for (std::size_t i = 0; i < count; ++i) {
      const double u = 0x1p-64 * static_cast<double>(cube[i]);
      scores[i][random.scheme.plan.maps[coordinate].variable] =
          u < 0.5 ? -score_beyond(u) : score_beyond(1 - u);
    }
  }
  return scores;
}

double inner(const Scores& a, const Scores& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<long>(values.size() / 2);
  std::ranges::nth_element(values, middle);
  return *middle;
}

/// The point whose value is farthest from the median, and the farthest on the opposite side of it.
std::array<std::size_t, 2> extreme_points(const std::vector<Scores>& scores,
                                          const std::vector<double>& values, double median) {
  std::vector<std::size_t> order(scores.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t i) { return std::abs(values[i] - median); });
  const auto opposite = std::ranges::find_if(
      order, [&](std::size_t i) { return inner(scores[i], scores[order[0]]) < 0; });
  return {order[0], opposite == order.end() ? order[1] : *opposite};
}

void append_node(const Problem& problem, const Scores& scores, double stretch,
                 std::vector<double>& nodes) {
  for (std::size_t j = 0; j < problem.dim; ++j) {
    const double tail = std::erfc(stretch * std::abs(scores[j]) / std::numbers::sqrt2) / 2;
    nodes.push_back(
        quantile(problem.density(j), std::max(tail, tuning::rays::least_tail), scores[j] > 0));
  }
}

}  // namespace

std::size_t TailRays::calls_for(const Problem& problem, std::uint64_t budget) {
  constexpr std::size_t calls_per_output = 4;
  const auto affordable =
      static_cast<std::size_t>(tuning::rays::share * static_cast<double>(budget));
  return calls_per_output *
         std::clamp<std::size_t>(affordable / calls_per_output, 1, watched_outputs(problem).size());
}

TailRays::TailRays(const Problem& problem, RandomPoints& random, std::size_t more,
                   std::uint64_t budget, Calls& calls) {
  using namespace tuning::rays;
  const std::size_t count = std::min(random.size(), most_points);
  const std::vector<Scores> scores = normal_scores(problem, random, count);
  const double likely_extreme = score_beyond(1 / static_cast<double>(count + 1));
  tails_[0] = near_tail_times_budget / static_cast<double>(budget);
  tails_[1] = far_over_near * tails_[0];
  for (const std::vector<double>& values : random.values) medians_.push_back(median_of(values));

  const std::vector<std::size_t> watched = watched_outputs(problem);
  for (std::size_t w = 0; 2 * at_points_.size() < calls_for(problem, budget); ++w) {
    const std::size_t k = watched[w];
    for (const std::size_t i : extreme_points(scores, random.values[k], medians_[k])) {
      const double length = std::sqrt(inner(scores[i], scores[i]));
      const double score = problem.dim == 1 ? length : std::min(length, likely_extreme);
      for (const double tail : tails_)
        append_node(problem, scores[i], score_beyond(tail) / score, nodes_);
      std::vector<double>& at_point = at_points_.emplace_back();
      for (const std::vector<double>& values : random.values) at_point.push_back(values[i]);
    }
  }
  values_ = calls.round("tails", nodes_, random.scheme.plan.reflections, random, more);
}

std::optional<MeasuredTail> TailRays::tail_of(std::size_t output) const {
  // The largest distances from the median: among the random points, then on the near and far nodes.
  std::array<double, 3> largest{};
  const auto note = [&](std::size_t place, double value) {
    largest[place] = std::max(largest[place], std::abs(value - medians_[output]));
  };
  for (std::size_t r = 0; r < at_points_.size(); ++r) {
    const double near = values_[output][2 * r], far = values_[output][2 * r + 1];
    if (std::isnan(near) || std::isnan(far)) return std::nullopt;
    note(0, at_points_[r][output]);
    note(1, near);
    note(2, far);
  }
  const double start = std::max(largest[0], largest[1]);
  if (start == 0) return std::nullopt;
  return MeasuredTail{std::max(std::log(largest[2] / start) / std::log(tails_[0] / tails_[1]), 0.0),
                      largest[1] > largest[0]};
}

double TailRays::part_beyond(std::size_t points, double largest,
                             std::span<const double> residuals) const {
  const double reach = 1 / static_cast<double>(points);
  // A run that has outgrown its first budget may have points past the near nodes.
  const std::size_t node = tails_[0] < reach / 2 ? 0 : 1;
  const double tail = tails_[node];
  double most = 0;
  for (std::size_t first = 0; first < at_points_.size(); first += 2) {
    double part = 0;
    for (const std::size_t r : {first, first + 1}) {
      const double residual = std::abs(residuals[2 * r + node]);
      if (!(residual > largest)) continue;
      // On a power law, p r(p) is exponential in log p, so its mean is the logarithmic mean.
      const double outer = residual * tail, inner_end = largest * reach;
      const double mean =
          outer == inner_end ? outer : (outer - inner_end) / std::log(outer / inner_end);
      part += std::max(outer + mean * std::log(reach / tail) - inner_end, 0.0);
    }
    most = std::max(most, part);
  }
  return most;
}

double TailRays::part_past_kink(std::size_t points, double largest,
                                std::span<const double> residuals) const {
  double leap = 0;
  for (std::size_t r = 0; r < at_points_.size(); ++r) {
    const double near = std::abs(residuals[2 * r]), far = std::abs(residuals[2 * r + 1]);
    if (!(far > tuning::rays::most_smooth_growth * largest)) continue;
    const bool is_jump = near > tuning::rays::near_share_of_jump * far;
    leap = std::max(leap, is_jump ? far : tuning::rays::mean_share_past_kink * far);
  }
  return leap * static_cast<double>(rule_of_three) / static_cast<double>(points);
}

}  // namespace mobiq
