// The Gumbel distribution of maxima, with the probability exp(-exp(-z)) below z.
#include <numbers>

#include "core/require.hpp"
#include "distributions/family.hpp"

namespace mobiq {
namespace {

Law gumbel_law(long double location, long double scale) {
  const auto standard = [=](long double x) { return (x - location) / scale; };
  return {
      .log_density =
          [=](long double x) { return -standard(x) - std::exp(-standard(x)) - std::log(scale); },
      .tail =
          [=](long double x, bool upper) {
            const long double rate = std::exp(-standard(x));
            return upper ? -std::expm1(-rate) : std::exp(-rate);
          }};
}

Law gumbel_by_scale(const std::vector<double>& p) {
  require(p[1] > 0, "needs a positive scale");
  return gumbel_law(p[0], p[1]);
}

Law gumbel_by_moments(const std::vector<double>& p) {
  require(p[1] > 0, "needs a positive sd");
  const long double scale = p[1] * std::sqrt(6.0L) / std::numbers::pi_v<long double>;
  return gumbel_law(p[0] - std::numbers::egamma_v<long double> * scale, scale);
}

}  // namespace

const Family& gumbel_family() {
  static const Family family{.forms = {named_form("gumbel", {"location", "scale"}, gumbel_by_scale),
                                       named_form("gumbel", {"mean", "sd"}, gumbel_by_moments)}};
  return family;
}

}  // namespace mobiq
