// The beta distribution, with the density (x - low)^(a - 1) (high - x)^(b - 1) up to a factor.
#include "core/require.hpp"
#include "distributions/family.hpp"
#include "distributions/laws/special_functions.hpp"

namespace mobiq {
namespace {

Law beta_law(const std::vector<double>& p) {
  const long double a = p[0], b = p[1], low = p[2], high = p[3], width = high - low;
  // Outside these the incomplete beta function loses digits, or takes long.
  require(std::min(a, b) >= 0.01 && std::max(a, b) <= 1e5, "needs a and b from 0.01 to 1e5");
  require(width > 0, "needs low below high");
  const long double log_constant =
      log_gamma_function(a + b) - log_gamma_function(a) - log_gamma_function(b) - std::log(width);
  return {.log_density =
              [=](long double x) {
                return log_constant + (a - 1) * std::log((x - low) / width) +
                       (b - 1) * std::log((high - x) / width);
              },
          .tail =
              [=](long double x, bool upper) {
                const long double below = (x - low) / width, above = (high - x) / width;
                return upper ? beta_lower_tail(b, a, above, below)
                             : beta_lower_tail(a, b, below, above);
              },
          .low = {p[2], p[0] - 1},
          .high = {p[3], p[1] - 1}};
}

}  // namespace

const Family& beta_family() {
  static const Family family{.forms = {{.name = "beta",
                                        .usage = "beta(a,b), beta(a,b,low=,high=)",
                                        .parameters = {"a", "b", "low", "high"},
                                        .most_bare = 2,
                                        .defaults = {0, 1},
                                        .law = beta_law}}};
  return family;
}

}  // namespace mobiq
