// The gamma distribution, with the density x^(shape - 1) exp(-x / scale) up to a factor.
#include "core/require.hpp"
#include "distributions/family.hpp"
#include "distributions/laws/special_functions.hpp"

namespace mobiq {
namespace {

Law gamma_law(long double shape, long double scale) {
  // Outside these the incomplete gamma function loses digits, or takes long.
  require(shape >= 1e-3L && shape <= 1e8L, "needs a shape from 0.001 to 1e8, which is (mean/sd)²");
  return {.log_density =
              [=](long double x) { return gamma_log_density(shape, x / scale) - std::log(scale); },
          .tail = [=](long double x, bool upper) { return gamma_tail(shape, x / scale, upper); },
          .low = {0, static_cast<double>(shape - 1)}};
}

Law gamma_by_scale(const std::vector<double>& p) {
  require(p[0] > 0 && p[1] > 0, "needs a positive shape and scale");
  return gamma_law(p[0], p[1]);
}

Law gamma_by_rate(const std::vector<double>& p) {
  require(p[0] > 0 && p[1] > 0, "needs a positive shape and rate");
  return gamma_law(p[0], 1.0L / p[1]);
}

Law gamma_by_moments(const std::vector<double>& p) {
  require(p[0] > 0 && p[1] > 0, "needs a positive mean and sd");
  const long double ratio = static_cast<long double>(p[0]) / p[1];
  return gamma_law(ratio * ratio, p[1] / ratio);
}

}  // namespace

const Family& gamma_family() {
  static const Family family{.forms = {named_form("gamma", {"shape", "scale"}, gamma_by_scale),
                                       named_form("gamma", {"shape", "rate"}, gamma_by_rate),
                                       named_form("gamma", {"mean", "sd"}, gamma_by_moments)}};
  return family;
}

}  // namespace mobiq
