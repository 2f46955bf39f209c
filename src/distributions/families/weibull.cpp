// The Weibull distribution, with the probability exp(-(x / scale)^shape) above x. The exponential
// distribution is that of shape 1.
#include "core/require.hpp"
#include "distributions/family.hpp"
#include "distributions/laws/special_functions.hpp"

namespace mobiq {
namespace {

/// Outside these, nearly all the mass is beyond the range of doubles, or within their rounding.
constexpr long double least_weibull_shape = 0.05L, greatest_weibull_shape = 1e6L;

Law weibull_law(long double shape, long double scale) {
  require(shape >= least_weibull_shape && shape <= greatest_weibull_shape,
          "needs a shape from 0.05 to 1e6");
  const auto hazard = [=](long double x) { return std::pow(x / scale, shape); };
  return {
      .log_density =
          [=](long double x) {
            return std::log(shape / x) + shape * std::log(x / scale) - hazard(x);
          },
      .tail = [=](long double x,
                  bool upper) { return upper ? std::exp(-hazard(x)) : -std::expm1(-hazard(x)); },
      .low = {0, static_cast<double>(shape - 1)}};
}

Law weibull_by_scale(const std::vector<double>& p) {
  require(p[0] > 0 && p[1] > 0, "needs a positive shape and scale");
  return weibull_law(p[0], p[1]);
}

Law weibull_by_moments(const std::vector<double>& p) {
  require(p[0] > 0 && p[1] > 0, "needs a positive mean and sd");
  const long double variation = static_cast<long double>(p[1]) / p[0];
  // The variation falls as the shape rises. So many halvings leave no doubt in a long double.
  constexpr int halvings = 80;
  long double low = least_weibull_shape / 2, high = 2 * greatest_weibull_shape;
  for (int step = 0; step < halvings; ++step) {
    const long double shape = std::sqrt(low * high);
    const long double square =
        std::expm1(log_gamma_function(1 + 2 / shape) - 2 * log_gamma_function(1 + 1 / shape));
    (square > variation * variation ? low : high) = shape;
  }
  return weibull_law(low, p[0] / std::exp(log_gamma_function(1 + 1 / low)));
}

Law exponential_by_rate(const std::vector<double>& p) {
  require(p[0] > 0, "needs a positive rate");
  return weibull_law(1, 1.0L / p[0]);
}

Law exponential_by_mean(const std::vector<double>& p) {
  require(p[0] > 0, "needs a positive mean");
  return weibull_law(1, p[0]);
}

}  // namespace

const Family& weibull_family() {
  static const Family family{.forms = {named_form("weibull", {"shape", "scale"}, weibull_by_scale),
                                       named_form("weibull", {"mean", "sd"}, weibull_by_moments),
                                       named_form("exponential", {"rate"}, exponential_by_rate),
                                       named_form("exponential", {"mean"}, exponential_by_mean)}};
  return family;
}

}  // namespace mobiq
