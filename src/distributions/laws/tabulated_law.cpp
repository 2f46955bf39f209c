#include "distributions/laws/tabulated_law.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "core/require.hpp"
#include "distributions/laws/special_functions.hpp"

namespace mobiq {
namespace {

/// A range of more deviations is as good as unbounded, and is served better by its normal score.
constexpr double widest_native_range = 16;
/// The largest Gauss rule on a range and the extension of the one before it need so many steps.
constexpr std::size_t recurrence_steps = 160;

struct WeightedNode {
  double x;
  long double weight;
};

/// The tanh-sinh rule in the probability, on each side of the kink or the median. It integrates
/// polynomials of all the degrees in use, whatever the density does at the ends.
std::vector<WeightedNode> fine_rule(const TabulatedLaw& tabulated) {
  constexpr long double step = 1.0L / 256, pi = std::numbers::pi_v<long double>;
  // The outermost nodes have about 1e-37 of the probability beyond them.
  constexpr int half_count = 1024;
  const Law& law = tabulated.law();
  std::vector<WeightedNode> rule;
  for (const bool upper : {false, true}) {
    const long double side = law.kink ? law.beyond(*law.kink, upper) : 0.5L;
    for (int k = -half_count; k <= half_count; ++k) {
      const long double growth = std::exp(pi * std::sinh(k * step)), share = 1 / (1 + growth);
      if (side * share >= 1) continue;
      const auto score = static_cast<double>(normal_score_above(side * share)) * (upper ? 1 : -1);
      WeightedNode node{0, side * step * pi * std::cosh(k * step) * growth * share * share};
      tabulated.table().look_up(&score, 1, &node.x);
      rule.push_back(node);
    }
  }
  return rule;
}

/// Stieltjes's procedure, for z = (x - location) / scale.
std::vector<RecurrenceStep> recurrence_on(const std::vector<WeightedNode>& rule, double location,
                                          double scale) {
  std::vector<long double> z, last(rule.size(), 1), before(rule.size());
  for (const WeightedNode& node : rule)
    z.push_back((static_cast<long double>(node.x) - location) / scale);
  std::vector<RecurrenceStep> steps;
  for (long double root = 0; steps.size() < recurrence_steps;) {
    long double a = 0, b = 0;
    for (std::size_t i = 0; i < z.size(); ++i) a += rule[i].weight * z[i] * last[i] * last[i];
    for (std::size_t i = 0; i < z.size(); ++i) {
      before[i] = std::exchange(last[i], (z[i] - a) * last[i] - root * before[i]);
      b += rule[i].weight * last[i] * last[i];
    }
    root = std::sqrt(b);
    for (long double& value : last) value /= root;
    steps.push_back({static_cast<double>(a), static_cast<double>(b)});
  }
  return steps;
}

/// Gives the density its own polynomials, unless its normal score suits it better.
void make_native(Density& density) {
  const std::vector<WeightedNode> rule = fine_rule(*density.law);
  long double offset = 0, square = 0;
  for (const auto& [x, weight] : rule) {
    const long double from_median = static_cast<long double>(x) - density.location;
    offset += weight * from_median;
    square += weight * from_median * from_median;
  }
  const auto deviation = static_cast<double>(std::sqrt(square - offset * offset));
  if (density.high.x - density.low.x > widest_native_range * deviation) return;
  density.location = static_cast<double>(density.location + offset);
  density.scale = deviation;
  density.recurrence = recurrence_on(rule, density.location, density.scale);
  density.germ = Germ::itself;
}

}  // namespace

const ScoreTable& TabulatedLaw::table() const {
  std::call_once(made_, [&] { table_.emplace(law_); });
  return *table_;
}

Density density_of_law(Law law, std::string description) {
  const auto [least, most] = innermost_nodes(law.low.x, law.high.x);
  const auto place = [&, from = least, to = most](long double tail, bool upper) {
    return static_cast<double>(invert_tail(law, tail, upper, from, to));
  };
  // Sums of squares stay in range for sizes within these, and a narrower spread has no digits.
  constexpr double smallest_summed = 1e-100, largest_summed = 1e100, least_relative_spread = 1e-12;
  constexpr long double one_deviation = 0.1587L, far_tail = 1e-4L;
  require(least < most, "needs a range that is wider than rounding");
  const double lower = place(far_tail, false), upper = place(far_tail, true);
  const double size = std::max(std::abs(lower), std::abs(upper));
  require(size >= smallest_summed && size <= largest_summed,
          "needs sizes between 1e-100 and 1e100");
  require(upper - lower >= least_relative_spread * size,
          "is a constant to within rounding; write its value into the model");

  Density density;
  density.description = std::move(description);
  density.low = law.low;
  density.high = law.high;
  density.location = place(0.5L, false);
  density.scale = std::max((place(one_deviation, true) - place(one_deviation, false)) / 2,
                           least_relative_spread * size);
  density.germ = law.prefers_probability ? Germ::probability : Germ::normal_score;
  density.law = std::make_shared<TabulatedLaw>(std::move(law));
  density.values = [tabulated = density.law](std::span<const double> x, double* out) {
    const Law& own = tabulated->law();
    std::ranges::transform(x, out, [&](double at) {
      return at > own.low.x && at < own.high.x ? static_cast<double>(std::exp(own.log_density(at)))
                                               : 0;
    });
  };
  // Doubles cannot come as near to a pole as its mass does, which a normal score does not mind.
  const bool has_pole = density.low.exponent < 0 || density.high.exponent < 0;
  if (is_bounded(density) && !has_pole && density.germ == Germ::normal_score) make_native(density);
  return density;
}

}  // namespace mobiq
