#include "distributions/laws/special_functions.hpp"

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <numbers>

namespace mobiq {
namespace {

namespace policies = boost::math::policies;
/// A search for a quantile tries arguments far outside the mass.
using Quiet = policies::policy<policies::overflow_error<policies::ignore_error>,
                               policies::evaluation_error<policies::ignore_error>>;

constexpr long double root_two = std::numbers::sqrt2_v<long double>;
/// A tail whose density has a lower logarithm is 0 for every purpose.
constexpr long double least_log_density = -5000;

}  // namespace

long double normal_tail(long double z) { return std::erfc(z / root_two) / 2; }

long double normal_score_above(long double tail) {
  return root_two * boost::math::erfc_inv(2 * tail, Quiet());
}

long double gamma_tail(long double shape, long double x, bool upper) {
  if (gamma_log_density(shape, x) < least_log_density) return (x > shape) == upper ? 0 : 1;
  return upper ? boost::math::gamma_q(shape, x, Quiet()) : boost::math::gamma_p(shape, x, Quiet());
}

long double gamma_log_density(long double shape, long double x) {
  return (shape - 1) * std::log(x) - x - log_gamma_function(shape);
}

long double beta_lower_tail(long double a, long double b, long double x, long double rest) {
  return x <= rest ? boost::math::ibeta(a, b, x, Quiet())
                   : boost::math::ibetac(b, a, rest, Quiet());
}

long double log_gamma_function(long double x) { return boost::math::lgamma(x, Quiet()); }

}  // namespace mobiq
