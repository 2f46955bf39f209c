#include "planning/irregularities/end_approach.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "maps/log_axis.hpp"
#include "mobiq/core/batch.hpp"

namespace mobiq {
namespace {

/// An odd ratio keeps the rungs from being powers of two, at which rounding errors vanish.
constexpr double rung_ratio = 7;
/// The first rung is this many times nearer to the end than the far side of the mass is.
constexpr double first_rung_divisor = 50;
/// So many single steps span a double's 16 digits. Further rungs are a long step apart.
constexpr int inward_steps = 20, long_step = 21;
constexpr double nearest_distance = 1e-290;
/// Single steps outward. A tail like x^-1.5 has no digit left past them, and a tenth power still
/// fits a double. Only slower tails are followed further.
constexpr int outward_steps = 36;
constexpr std::size_t rungs_per_round = 4;
/// A change below this share of the values may be rounding.
constexpr double rounding_share = 0x1p-46;
/// The relative spacing of the four nodes of a test for noise, and how many tests one end may have.
constexpr double jitter = 0x1p-10;
constexpr unsigned most_noise_tests = 10;
/// A smooth function's third difference is about jitter³ times its change from rung to rung, so one
/// above this share of that change is noise.
constexpr double noisy_share = 0.01;
/// A power within this share of one that diverges cannot be told from it.
constexpr double divergence_margin = 0.02;
/// Allows for values that follow a power only roughly.
constexpr double safety = 1.15;

double normalised_weight(const Density& density, double x) {
  std::array<double, batch_padding> place{}, value{1};
  place.fill(x);
  if (density.values) {
    DensityValues(density.values)({place.data(), 1}, value.data());
  } else {
    value[0] = std::exp(log_shape(density, x));
  }
  return static_cast<double>(value[0] * std::exp(density.log_constant));
}

/// The change from the rung before, or 0 if it may be rounding.
double change_at(const std::vector<double>& line, std::size_t rung) {
  const double change = line[rung] - line[rung - 1];
  const double size = std::max(std::abs(line[rung]), std::abs(line[rung - 1]));
  return std::abs(change) > rounding_share * size ? change : 0;
}

/// The α for which `later` is `earlier` times `ratio`^α, or 0 if either is 0.
double power_between(double earlier, double later, double ratio) {
  if (earlier == 0 || later == 0) return 0;
  return (std::log(std::abs(later)) - std::log(std::abs(earlier))) / std::log(ratio);
}

/// The third difference of `f`, as if the places `t` were evenly spaced.
double third_difference(const std::array<double, 4>& t, std::array<double, 4> f) {
  for (std::size_t order = 1; order < 4; ++order) {
    for (std::size_t i = 0; i + order < 4; ++i) f[i] = (f[i + 1] - f[i]) / (t[i + order] - t[i]);
  }
  return std::abs(6 * f[0] * std::pow((t[3] - t[0]) / 3, 3));
}

}  // namespace

EndApproach::EndApproach(const Density& density, End end, double reach, MassLimits masses,
                         Depth depth)
    : outward_(std::isinf(end == End::low ? density.low.x : density.high.x)),
      origin_((end == End::low) != outward_ ? density.low.x : density.high.x),
      direction_((end == End::low) != outward_ ? 1 : -1),
      reach_(reach),
      depth_(depth) {
  if (!outward_)
    pole_power_ += std::min(end == End::low ? density.low.exponent : density.high.exponent, 0.0);
  // Multiples of the spacing of doubles at the end are exact distances.
  const double spacing = std::abs(std::nextafter(origin_, direction_ * HUGE_VAL) - origin_);
  const double nearest = std::max(spacing, nearest_distance);
  // Where cancellation cuts a divergent integral off, its mass seems to lie at that cut. So a walk
  // that costs little starts from the distance 1, where a formula still has its digits.
  const bool from_one = depth == Depth::all_the_way && !density.integrable && !is_bounded(density);
  if (from_one) reach = outward_ ? std::min(reach, 1.0) : std::max(reach, 1.0);
  single_steps_ = outward_
                      ? outward_steps + static_cast<int>(power_between(reach, reach_, rung_ratio))
                      : inward_steps + static_cast<int>(power_between(reach_, reach, rung_ratio));
  const int steps = static_cast<int>(
      outward_ ? power_between(reach, 1 / nearest_distance, rung_ratio)
               : std::floor(power_between(nearest, reach / first_rung_divisor, rung_ratio)));
  for (int step = 0; step <= steps; ++step) {
    const bool is_long = step >= single_steps_;
    if (is_long && (outward_ ? step - single_steps_ + 1 : steps - step) % long_step != 0) continue;
    const long double ratio = rung_ratio;
    const auto distance = static_cast<double>(outward_ ? reach * std::pow(ratio, step)
                                                       : nearest * std::pow(ratio, steps - step));
    const double x = origin_ + direction_ * distance;
    const double mass = std::isfinite(x) ? normalised_weight(density, x) * distance : 0;
    if (outward_ && mass > masses.most) break;
    if (!(mass >= masses.least)) {
      // A long step is too wide a gap to leave untried.
      if (!is_long) weightless_limit_ = innermost_nodes(density)[end == End::high];
      break;
    }
    rungs_.push_back({step, x, distance, mass});
  }
  if (rungs_.empty()) state_ = State::arrived;
}

std::vector<double> EndApproach::wanted() const {
  std::vector<double> places;
  if (state_ == State::testing_for_noise) {
    // At even spacing, rounding errors often lie on a straight line.
    for (const double k : {0.9, std::numbers::sqrt2 + 0.7, std::numbers::pi})
      places.push_back(origin_ + direction_ * rungs_[trusted_].distance * (1 + k * jitter));
  } else if (state_ == State::walking) {
    for (std::size_t k = trusted_; k < std::min(trusted_ + rungs_per_round, rungs_.size()); ++k)
      places.push_back(rungs_[k].x);
  }
  return places;
}

void EndApproach::take(const std::vector<std::vector<double>>& values) {
  if (state_ == State::testing_for_noise) {
    state_ = take_noise_test(values) ? State::noisy : State::walking;
    if (state_ == State::noisy) return;
    ++trusted_;
  } else {
    lines_.resize(values.size());
    noise_.resize(values.size());
    cancelling_from_.resize(values.size());
    for (std::size_t line = 0; line < values.size(); ++line)
      lines_[line].insert(lines_[line].end(), values[line].begin(), values[line].end());
  }
  examine();
}

void EndApproach::go_on() {
  if (state_ != State::regular) return;
  depth_ = Depth::until_negligible;
  state_ = State::walking;
  examine();
}

void EndApproach::examine() {
  for (; trusted_ < lines_[0].size(); ++trusted_) {
    if (std::ranges::any_of(lines_, [&](const auto& f) { return !std::isfinite(f[trusted_]); })) {
      state_ = State::failed;
      return;
    }
    bool suspect = breaks_trend(trusted_);
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      if (collapses(line, trusted_)) {
        state_ = State::noisy;
        return;
      }
      suspect = suspect || starts_to_bend(line, trusted_);
    }
    if (suspect && noise_tests_ < most_noise_tests && has_room_for_noise_test(trusted_)) {
      ++noise_tests_;
      state_ = State::testing_for_noise;
      return;
    }
  }
  const bool may_stop =
      depth_ != Depth::all_the_way || (outward_ && std::cmp_greater_equal(trusted_, single_steps_));
  if (depth_ == Depth::only_if_singular && !is_singular()) {
    state_ = State::regular;
  } else if (trusted_ == rungs_.size()) {
    state_ = State::arrived;
  } else if (may_stop && is_negligible()) {
    state_ = State::arrived;
    weightless_limit_ = NAN;
  }
}

/// The nodes of the test need room between neighbouring doubles.
bool EndApproach::has_room_for_noise_test(std::size_t rung) const {
  constexpr double least_relative_jitter = 0x1p-44;
  return rungs_[rung].distance * jitter >= least_relative_jitter * std::abs(origin_);
}

/// The logarithm of the value over that which the power of the two rungs before predicts. It is
/// infinite if the value is 0 or has the other sign, and 0 if there is no such power.
double EndApproach::bend(std::size_t line, std::size_t rung) const {
  const std::vector<double>& f = lines_[line];
  if (rung < 2 || !(f[rung - 1] / f[rung - 2] > 0) || f[rung - 2] == 0) return 0;
  if (!(f[rung] / f[rung - 1] > 0)) return HUGE_VAL;
  const double steps = static_cast<double>(rungs_[rung].step - rungs_[rung - 1].step) /
                       (rungs_[rung - 1].step - rungs_[rung - 2].step);
  return std::abs(std::log(f[rung] / f[rung - 1]) - steps * std::log(f[rung - 1] / f[rung - 2]));
}

/// Values near an end settle on a power. If they leave it again, that is a feature or cancellation.
bool EndApproach::starts_to_bend(std::size_t line, std::size_t rung) const {
  // With seven digits left, the nodes of a test for noise still round independently.
  constexpr double least_bend = 1e-7;
  const double now = bend(line, rung);
  return rung >= 3 && cancelling_from_[line] == 0 && std::isfinite(now) &&
         now > std::max(least_bend, 2 * bend(line, rung - 1));
}

/// Whether cancellation has left no digit, as in log(1 + x) / x² below x = 1e-16.
bool EndApproach::collapses(std::size_t line, std::size_t rung) const {
  if (cancelling_from_[line] > 0) return bend(line, rung) > std::numbers::ln2;
  // A long step can pass all the rungs at which the digits dwindle.
  return rung >= 3 && rungs_[rung].step > rungs_[rung - 1].step + 1 && lines_[line][rung] == 0 &&
         lines_[line][rung - 1] != 0;
}

/// A power's changes keep one ratio from rung to rung. Cancellation makes that ratio leap, long
/// before it shows in values that tend to a constant.
bool EndApproach::breaks_trend(std::size_t rung) const {
  constexpr double leap = 1.5;
  if (outward_ || rung < 3 || rungs_[rung].step >= single_steps_) return false;
  return std::ranges::any_of(lines_, [&](const std::vector<double>& line) {
    const double now = change_at(line, rung), last = change_at(line, rung - 1),
                 earlier = change_at(line, rung - 2);
    if (now == 0 || last == 0 || earlier == 0) return now != 0;
    return now / last < 0 || std::abs(now / last) > leap * std::abs(last / earlier);
  });
}

/// Marks the lines that have begun to lose digits. Returns true if noise hides a line's changes.
bool EndApproach::take_noise_test(const std::vector<std::vector<double>>& values) {
  std::array<double, 4> log_distances{};
  const std::vector<double> places = wanted();
  for (std::size_t i = 0; i < places.size(); ++i)
    log_distances[i + 1] = std::log(std::abs(places[i] - origin_) / rungs_[trusted_].distance);
  const bool broke_trend = breaks_trend(trusted_);
  bool noisy = false;
  for (std::size_t line = 0; line < lines_.size(); ++line) {
    const double on_rung = lines_[line][trusted_];
    std::array<double, 4> f{on_rung, values[line][0], values[line][1], values[line][2]};
    const double third = third_difference(log_distances, f);
    const double change = std::abs(change_at(lines_[line], trusted_));
    for (double& value : f) value = std::log(value / on_rung);
    // Powers and exponentials are smooth in their logarithms, however steep they are.
    const double log_third = third_difference(log_distances, f);
    noise_[line] = std::max(change, std::isfinite(third) ? third : 0);
    noisy = noisy || (broke_trend && change > 0 && !(third <= noisy_share * change) &&
                      !(log_third * std::abs(on_rung) <= noisy_share * change));
    if (starts_to_bend(line, trusted_) &&
        !(log_third <= noisy_share * std::min(bend(line, trusted_), 1.0))) {
      cancelling_from_[line] = trusted_;
      noisy = noisy || collapses(line, trusted_);
    }
  }
  if (!noisy || outward_) std::ranges::fill(noise_, 0);
  return noisy;
}

double EndApproach::term(std::size_t line, std::size_t rung) const {
  return std::abs(lines_[line][rung]) * rungs_[rung].mass;
}

bool EndApproach::is_negligible() const {
  constexpr double last_bit = 0x1p-52;
  if (!has_limit()) return false;
  for (std::size_t line = 0; line < lines_.size(); ++line) {
    double largest = 0;
    for (std::size_t k = 0; k < trusted_; ++k) largest = std::max(largest, term(line, k));
    const Remainder rest = remainder(line);
    if (rest.diverges || rest.bound > last_bit * first_rung_divisor * largest) return false;
  }
  return true;
}

std::size_t EndApproach::last_rung_before(std::size_t end) const {
  for (std::size_t k = end; k-- > 2;) {
    if (rungs_[k].step - rungs_[k - 1].step == rungs_[k - 1].step - rungs_[k - 2].step) return k;
  }
  return 0;
}

bool EndApproach::has_limit() const {
  // A model that fails farther from the end than this may fail elsewhere too.
  constexpr double widest_gap_after_failure = 0x1p-20;
  if (state_ == State::arrived && !std::isnan(weightless_limit_)) return true;
  if (state_ == State::regular || last_rung() == 0) return false;
  return outward_ || state_ != State::failed ||
         rungs_[last_rung()].distance <= widest_gap_after_failure * reach_;
}

double EndApproach::limit() const {
  return state_ == State::arrived && !std::isnan(weightless_limit_) ? weightless_limit_
                                                                    : rungs_[last_rung()].x;
}

bool EndApproach::has_gone_far() const {
  // So many rungs span six decades.
  constexpr std::size_t telling_rungs = 8;
  return trusted_ >= telling_rungs &&
         (!outward_ || rungs_[trusted_ - 1].distance > first_rung_divisor * reach_);
}

bool EndApproach::is_singular() const {
  // A smooth function's changes shrink like the distance; this power leaves room for its curvature.
  static const double slowest_regular = std::pow(rung_ratio, -0.8);
  return std::ranges::any_of(lines_, [&](const std::vector<double>& line) {
    int slow = 0;
    for (std::size_t k = 2; k < trusted_; ++k)
      slow += std::abs(change_at(line, k)) > slowest_regular * std::abs(change_at(line, k - 1));
    return slow >= 2;
  });
}

EndApproach::Remainder EndApproach::remainder(std::size_t line) const {
  if (last_rung() == 0) return {};
  // Values that have lost digits give the power badly, so it comes from before that.
  const std::size_t clean = last_rung_before(std::min(cancelling_from_[line], trusted_));
  const std::size_t k = clean > 0 ? clean : last_rung();
  Remainder rest = outward_ ? remainder_outward(line, k) : remainder_inward(line, k);
  if (k < last_rung()) {
    // The last value may be off by the factor 2 that `collapses` allows, and the nodes take it.
    const double last = term(line, last_rung());
    rest.bound = (2 * rest.bound / term(line, k) + (outward_ ? 0 : 1 / pole_power_)) * last;
  }
  if (state_ == State::noisy)
    rest.bound += 2 * rungs_[last_rung()].mass * noise_[line] / pole_power_;
  // Toward infinity, the run's own check of its lightest nodes takes over where the weight ends.
  if (outward_ && state_ == State::arrived && !std::isnan(weightless_limit_)) return {};
  // Near the first rungs, growth may yet level off.
  if (!has_limit() || (state_ == State::noisy && clean == 0)) rest.diverges = false;
  return rest;
}

/// For f = a + b t^-α under a weight like t^e, moving the nodes below t to t loses
/// mass(t) b t^-α α / ((1 + e) (1 + e - α)). The last change gives b.
EndApproach::Remainder EndApproach::remainder_inward(std::size_t line, std::size_t k) const {
  const std::vector<double>& f = lines_[line];
  const double ratio = rungs_[k - 1].distance / rungs_[k].distance;
  const double alpha = std::min(power_between(change_at(f, k - 1), change_at(f, k), ratio),
                                power_between(f[k - 1], f[k], ratio));
  const double weight_power = power_between(rungs_[k].mass, rungs_[k - 1].mass, ratio);
  const double mass = rungs_[k].mass / pole_power_;
  if (alpha >= (1 - divergence_margin) * weight_power)
    return {mass * std::abs(f[k]) / divergence_margin, true};
  const double per_change =
      std::abs(alpha) < 1e-9 ? 1 / std::log(ratio) : alpha / (1 - std::pow(ratio, -alpha));
  const double bound =
      safety * mass * std::abs(f[k] - f[k - 1]) * per_change / (weight_power - alpha);
  return {bound, false};
}

/// If |f| ρ t falls like t^-β, the integral past t is its value there over β.
EndApproach::Remainder EndApproach::remainder_outward(std::size_t line, std::size_t k) const {
  const double last = term(line, k);
  if (last == 0) return {};
  const double ratio = rungs_[k].distance / rungs_[k - 1].distance;
  // The slower of two falls allows for an oscillation.
  const double beta = std::min(power_between(last, term(line, k - 1), ratio),
                               power_between(last, term(line, k - 2), ratio * ratio));
  if (beta < divergence_margin) return {last / divergence_margin, true};
  return {safety * last / beta, false};
}

}  // namespace mobiq
