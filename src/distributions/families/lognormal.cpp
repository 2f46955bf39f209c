// The lognormal distribution: the exponential of a normal.
#include <numbers>

#include "core/require.hpp"
#include "distributions/family.hpp"
#include "distributions/laws/special_functions.hpp"

namespace mobiq {
namespace {

Law lognormal_law(long double log_mean, long double log_sd) {
  const auto score = [=](long double x) { return (std::log(x) - log_mean) / log_sd; };
  return {
      .log_density =
          [=](long double x) {
            return -score(x) * score(x) / 2 -
                   std::log(x * log_sd * std::sqrt(2 * std::numbers::pi_v<long double>));
          },
      .tail = [=](long double x, bool upper) { return normal_tail(upper ? score(x) : -score(x)); },
      .low = {0, 1}};
}

Law lognormal_by_moments(const std::vector<double>& p) {
  require(p[0] > 0 && p[1] > 0, "needs a positive mean and sd");
  const long double variation = static_cast<long double>(p[1]) / p[0];
  const long double log_variance = std::log1p(variation * variation);
  return lognormal_law(std::log(static_cast<long double>(p[0])) - log_variance / 2,
                       std::sqrt(log_variance));
}

Law lognormal_by_logarithm(const std::vector<double>& p) {
  require(p[1] > 0, "needs a positive log_sd");
  return lognormal_law(p[0], p[1]);
}

}  // namespace

const Family& lognormal_family() {
  static const Family family{
      .forms = {named_form("lognormal", {"mean", "sd"}, lognormal_by_moments),
                named_form("lognormal", {"log_mean", "log_sd"}, lognormal_by_logarithm)}};
  return family;
}

}  // namespace mobiq
