#include "distributions/laws/law.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <limits>

#include "core/require.hpp"
#include "distributions/double_ranks.hpp"

namespace mobiq {
namespace {

/// An end with less than this beyond it changes no double.
constexpr long double negligible_tail = 1e-330L;
/// Less mass between the ends of a truncation is more likely a slip than a wish.
constexpr long double least_kept_mass = 1e-100L;

long double mass_between(const Law& law, long double from, long double to) {
  const long double above = law.beyond(from, true), below = law.beyond(to, false);
  const long double mass =
      above < below ? above - law.beyond(to, true) : below - law.beyond(from, false);
  // A smaller difference has lost digits, and the density then varies little over its range.
  constexpr long double least_share = 1.0L / 256;
  if (mass >= least_share * std::min(above, below)) return mass;
  const auto integral = [&](long double a, long double b) {
    return boost::math::quadrature::gauss<long double, 15>::integrate(
        [&](long double x) { return std::exp(law.log_density(x)); }, a, b);
  };
  if (law.kink && from < *law.kink && *law.kink < to)
    return integral(from, *law.kink) + integral(*law.kink, to);
  return integral(from, to);
}

/// Between the ranks of two doubles it is linear.
long double number_at(long double rank) {
  const auto whole = static_cast<std::int64_t>(std::floor(rank));
  const long double lower = of_rank(whole), part = rank - static_cast<long double>(whole);
  return part > 0 ? lower + part * (of_rank(whole + 1) - lower) : lower;
}

}  // namespace

long double Law::beyond(long double x, bool upper) const {
  if (x <= low.x) return upper ? 1 : 0;
  if (x >= high.x) return upper ? 0 : 1;
  return tail(x, upper);
}

Law truncated(const Law& law, double low, double high) {
  require(low < high, "needs low below high");
  Law kept = law;
  const long double mass = mass_between(law, std::max(low, law.low.x), std::min(high, law.high.x));
  require(low < law.high.x && high > law.low.x && mass >= least_kept_mass,
          "has no probability between low and high, which are in the variable's own units");
  if (law.beyond(low, false) > negligible_tail) kept.low = {low};
  if (law.beyond(high, true) > negligible_tail) kept.high = {high};
  if (law.kink && !(kept.low.x < *law.kink && *law.kink < kept.high.x)) kept.kink.reset();
  kept.log_density = [law, log_mass = std::log(mass)](long double x) {
    return law.log_density(x) - log_mass;
  };
  kept.tail = [law, mass, from = kept.low.x, to = kept.high.x](long double x, bool upper) {
    return (upper ? mass_between(law, x, to) : mass_between(law, from, x)) / mass;
  };
  return kept;
}

long double invert_tail(const Law& law, long double tail, bool upper, double least, double most) {
  const auto excess = [&](long double rank) {
    const long double found = law.beyond(number_at(rank), upper);
    const long double ratio =
        std::log(std::max(found, std::numeric_limits<long double>::min()) / tail);
    return upper ? -ratio : ratio;
  };
  const auto first = static_cast<long double>(rank_of(least)),
             last = static_cast<long double>(rank_of(most));
  const long double at_first = excess(first), at_last = excess(last);
  if (at_first >= 0) return least;
  if (at_last <= 0) return most;
  // A rank of 63 bits leaves a long double no room for much of a fraction.
  constexpr long double resolution = 8;
  std::uintmax_t most_steps = 400;
  const auto [below, above] = boost::math::tools::toms748_solve(
      excess, first, last, at_first, at_last,
      [](long double a, long double b) { return b - a <= resolution; }, most_steps);
  const long double short_by = excess(below), over_by = excess(above);
  const long double share = over_by > short_by ? short_by / (short_by - over_by) : 0;
  return number_at(below) + share * (number_at(above) - number_at(below));
}

}  // namespace mobiq
