#include "estimators/tails.hpp"

#include <algorithm>
#include <numeric>

#include "core/text.hpp"
#include "mixtures/normal_fit.hpp"
#include "statistics/error_bar/chance.hpp"
#include "statistics/error_bar/residuals.hpp"

namespace mobiq {
namespace {

/// A count of k events is up to about so many further from its mean than 2 √k allows, at 95%.
constexpr double skew_of_a_count = 2;
/// So many points around a level show what a point weighs there.
constexpr std::size_t neighbours = 8;
/// A surrogate's residuals count up to so many points past a level, and the largest is multiplied
/// by the margin, since points there may be few.
constexpr std::size_t judged_past_level = 4;
constexpr double residual_margin = 1.5;
/// A band whose ends differ by this factor gives no digit of a probability.
constexpr double widest_band = 30;
/// The interval of weighted points holds only if so many effective ones are in the tail.
constexpr double fewest_weighted_hits = 10;
/// A chosen node says nothing of a tail if all that lies as far out has this share of its
/// probability.
constexpr double negligible_share = 1e-4;

/// Chernoff's bound on the probability that the normal germs are as far out as at this node.
double probability_beyond(const Problem& problem, const Columns& germs, std::size_t node) {
  double count = 0, square = 0;
  for (std::size_t j = 0; j < problem.dim; ++j) {
    const Density& density = problem.density(j);
    if (!density.is_normal()) continue;
    ++count;
    square += std::pow((germs[j][node] - density.location) / density.scale, 2);
  }
  return square > count ? std::exp((count - square + count * std::log(square / count)) / 2) : 1;
}

Vector times(double sign, Vector values) {
  for (double& value : values) value *= sign;
  return values;
}

}  // namespace

TailEstimator::TailEstimator(const Problem& problem, std::size_t output, double sign,
                             const WeightedPoints& points)
    : problem_(problem),
      output_(output),
      sign_(sign),
      points_(points),
      values_(times(sign, points.values[output])) {}

void TailEstimator::use_surrogate(const Surrogate& surrogate, const WeightedPoints& dense,
                                  const ChosenPoints& chosen) {
  dense_ = &dense;
  predicted_ = times(sign_, surrogate.at(points_));
  at_dense_ = times(sign_, surrogate.at(dense));
  if (chosen.size() == 0) return;
  chosen_values_ = times(sign_, chosen.values[output_]);
  chosen_predicted_ = times(sign_, surrogate.at(0, chosen.germs, chosen.size()));
  for (std::size_t i = 0; i < chosen.size(); ++i)
    chosen_rarities_.push_back(probability_beyond(problem_, chosen.germs, i));
}

Estimate TailEstimator::estimate(const Tail& tail) const {
  Estimate found = of_rounded_values(tail);
  if (!std::isfinite(found.half_width())) return found;
  const double rounding = rounding_of(problem_, points_, output_,
                                      tail.level.value_or(static_cast<double>(found.value)));
  if (!tail.level) {
    found.widen(rounding);
    return found;
  }
  if (rounding > 0) {
    const long double before = found.half_width();
    found.low =
        std::fmin(found.low, of_rounded_values({output_, sign_, *tail.level - rounding}).low);
    found.high =
        std::fmax(found.high, of_rounded_values({output_, sign_, *tail.level + rounding}).high);
    found.std_error *= found.half_width() / before;
  }
  found.clip(0, 1);
  return found;
}

Estimate TailEstimator::of_rounded_values(const Tail& tail) const {
  const auto by = [&](Way way) {
    return tail.level ? probability(*tail.level, way) : quantile(tail.probability, way);
  };
  Estimate best = by(Way::counted);
  if (dense_ == nullptr) return best;
  best = better_of(std::move(best), by(Way::controlled));
  Estimate banded =
      tail.level ? banded_probability(*tail.level) : banded_quantile(tail.probability);
  // The band rests on the surrogate's form. So the points may veto it, and the calls must be enough
  // to have come upon another part of the tail that is as likely.
  const auto value = static_cast<double>(banded.value);
  const double hits =
      expected_hits(tail.level.value_or(value), tail.level ? value : tail.probability);
  const bool stands = !(banded.high < best.low || banded.low > best.high) &&
                      (problem_.smooth || hits >= fewest_hits_for_band);
  return stands ? better_of(std::move(best), std::move(banded)) : best;
}

double TailEstimator::expected_hits(double level, double probability) const {
  return probability * (static_cast<double>(values_.size()) / weight_near(level) +
                        static_cast<double>(chosen_values_.size()));
}

double TailEstimator::weight_near(double level) const {
  std::vector<std::pair<double, double>> by_distance;
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (points_.weights[i] > 0 && !std::isnan(values_[i]))
      by_distance.emplace_back(std::abs(values_[i] - level), points_.weights[i]);
  }
  const std::size_t count = std::min(neighbours, by_distance.size());
  std::ranges::partial_sort(by_distance, by_distance.begin() + static_cast<long>(count), {},
                            &std::pair<double, double>::first);
  double sum = 0;
  for (std::size_t i = 0; i < count; ++i) sum += by_distance[i].second;
  return count > 0 ? sum / static_cast<double>(count) : 1;
}

Estimate TailEstimator::surrogate_probability(double level) const {
  Vector terms(at_dense_.size());
  for (std::size_t i = 0; i < terms.size(); ++i)
    terms[i] = at_dense_[i] <= level ? dense_->weights[i] : 0;
  Estimate found = mean_of_terms(*dense_, terms, problem_.confidence);
  if (found.value == 0) found.widen(rule_of_three / static_cast<long double>(terms.size()));
  return found;
}

Estimate TailEstimator::probability(double level, Way way) const {
  Vector terms(values_.size()), hits;
  double unknown = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const double weight = points_.weights[i];
    if (std::isnan(values_[i])) unknown += weight;
    if (values_[i] <= level && weight > 0) hits.push_back(terms[i] = weight);
    if (way == Way::controlled && predicted_[i] <= level) terms[i] -= weight;
  }
  const auto count = static_cast<double>(terms.size());
  Estimate found = mean_of_terms(points_, terms, problem_.confidence);
  const long double one_point = weight_near(level) / count;
  found.widen(
      std::max(skew_of_a_count * one_point, rule_of_three * one_point - found.half_width()) +
      unknown / count);
  if (way == Way::controlled) {
    const Estimate base = surrogate_probability(level);
    const long double half_width = found.half_width();
    found.widen(std::hypot(half_width, base.half_width()) - half_width);
    for (long double* number : {&found.value, &found.low, &found.high}) *number += base.value;
    for (long double& replicate : found.replicates) replicate += base.value;
    found.method = "surrogate";
  }
  const bool is_weighted = std::ranges::any_of(hits, [](double weight) { return weight != 1; });
  if (!(found.low > 0) || (is_weighted && effective_size(hits) < fewest_weighted_hits)) {
    found.doubt = concat("rests on about ", std::lround(effective_size(hits)), " of ", terms.size(),
                         " points, so it has no correct digit. Use ", problem_.more_work());
  }
  return found;
}

/// The estimated distribution function, with these factors on its three parts.
std::vector<TailEstimator::Step> TailEstimator::steps(double of_values, double of_surrogate,
                                                      double of_dense) const {
  std::vector<Step> all;
  const auto add = [&](const WeightedPoints& points, const Vector& levels, double factor) {
    const Vector shares = points.is_sequence
                              ? shares_of_sequence(points.size())
                              : Vector(points.size(), 1 / static_cast<double>(points.size()));
    for (std::size_t i = 0; i < levels.size(); ++i) {
      if (points.weights[i] > 0 && !std::isnan(levels[i]))
        all.push_back({levels[i], factor * points.weights[i] * shares[i]});
    }
  };
  if (of_values != 0) add(points_, values_, of_values);
  if (of_surrogate != 0) add(points_, predicted_, of_surrogate);
  if (of_dense != 0) add(*dense_, at_dense_, of_dense);
  std::ranges::stable_sort(all, {}, &Step::level);
  return all;
}

namespace {

/// The first and the last level at which the sum of the steps rises past `height`. They are -∞ if
/// the height is not positive, and ∞ if the sum never reaches it.
template <class Steps>
std::array<double, 2> crossings(const Steps& steps, long double height) {
  if (!(height > 0)) return {-HUGE_VAL, -HUGE_VAL};
  std::array found{HUGE_VAL, HUGE_VAL};
  long double sum = 0;
  for (const auto& [level, rise] : steps) {
    const bool was_below = sum < height;
    sum += rise;
    if (was_below && sum >= height) found = {std::min(found[0], level), level};
  }
  return {found[0], sum < height ? HUGE_VAL : found[1]};
}

}  // namespace

/// Woodruff's interval: the levels at which the distribution function is within its error of the
/// probability.
Estimate TailEstimator::quantile(double probability, Way way) const {
  const std::vector<Step> function = way == Way::controlled ? steps(1, -1, 1) : steps(1, 0, 0);
  const auto [first, last] = crossings(function, probability);
  Estimate found{.value = first / 2 + last / 2};
  const std::string too_few =
      concat("is too far in the tail for ", values_.size(), " points. Use ", problem_.more_work());
  if (!std::isfinite(found.value)) return {.doubt = too_few};
  const Estimate at_value = this->probability(static_cast<double>(found.value), way);
  long double down = at_value.half_width(), up = down;
  // The error grows toward the middle, and may be larger just below a level that many points share.
  down = std::max(down, this->probability(std::nextafter(first, -HUGE_VAL), way).half_width());
  if (const double end = crossings(function, probability + up)[1]; std::isfinite(end))
    up = std::max(up, std::min(this->probability(end, way).half_width(), 2 * up));
  found.low = crossings(function, probability - down)[0];
  found.high = crossings(function, probability + up)[1];
  found.method = at_value.method;
  if (!std::isfinite(found.high - found.low) || !at_value.doubt.empty())
    return {.value = found.value, .method = found.method, .doubt = too_few};
  found.std_error = found.half_width() * at_value.std_error / at_value.half_width();
  return found;
}

/// The surrogate is untested beyond the last call. If that is short of the level, the gap counts as
/// a residual too, unless the calls were too few to expect one there.
std::optional<double> TailEstimator::largest_residual(double level, double probability) const {
  // Each has a point's distance from the level, and the size of its residual.
  std::vector<std::pair<double, double>> past, short_of;
  double largest = 0;
  double lowest = HUGE_VAL;
  const auto note = [&](double value, double predicted) {
    const double residual = std::abs(value - predicted);
    lowest = std::min(lowest, value);
    if ((value <= level) != (predicted <= level)) largest = std::max(largest, residual);
    (value <= level ? past : short_of).emplace_back(std::abs(value - level), residual);
  };
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (points_.weights[i] == 0) continue;
    if (std::isnan(values_[i])) return std::nullopt;
    note(values_[i], predicted_[i]);
  }
  for (std::size_t i = 0; i < chosen_values_.size(); ++i) {
    if (chosen_rarities_[i] >= negligible_share * probability)
      note(chosen_values_[i], chosen_predicted_[i]);
  }
  if (lowest > level && expected_hits(level, probability) < fewest_hits_for_band)
    return std::nullopt;
  largest = std::max(largest, lowest - level);
  std::ranges::sort(past);
  std::ranges::sort(short_of);
  past.resize(std::min(past.size(), judged_past_level));
  for (const auto& [distance, residual] : past) largest = std::max(largest, residual);
  for (std::size_t at = 0; at < short_of.size(); ++at) {
    // A residual in the farther half matters only as far as it might have crossed the level.
    const auto [distance, residual] = short_of[at];
    const bool is_near = 2 * at < short_of.size();
    largest =
        std::max(largest, is_near ? residual : std::min(residual, residual * residual / distance));
  }
  return residual_margin * largest;
}

Estimate TailEstimator::banded_probability(double level) const {
  Estimate found = surrogate_probability(level);
  const auto residual = largest_residual(level, static_cast<double>(found.value));
  if (!residual) return {.doubt = "has no band"};
  const long double factor = found.half_width() / found.std_error;
  found.low = surrogate_probability(level - *residual).low;
  found.high = surrogate_probability(level + *residual).high;
  found.std_error = found.half_width() / factor;
  found.method = "surrogate";
  if (!(found.high < widest_band * found.low)) return {.doubt = "has no band"};
  return found;
}

Estimate TailEstimator::banded_quantile(double probability) const {
  const std::vector<Step> function = steps(0, 0, 1);
  const double level = crossings(function, probability)[0];
  const auto residual = std::isfinite(level) ? largest_residual(level, probability) : std::nullopt;
  if (!residual) return {.doubt = "has no band"};
  const Estimate at_level = surrogate_probability(level);
  Estimate found{level, crossings(function, probability - at_level.half_width())[0] - *residual,
                 crossings(function, probability + at_level.half_width())[1] + *residual};
  if (!std::isfinite(found.high - found.low)) return {.doubt = "has no band"};
  found.std_error = found.half_width() * at_level.std_error / at_level.half_width();
  found.method = "surrogate";
  return found;
}

}  // namespace mobiq
