// The log-uniform distribution, with the density 1 / x up to a factor.
#include "core/require.hpp"
#include "distributions/family.hpp"

namespace mobiq {
namespace {

Law loguniform_law(const std::vector<double>& p) {
  const long double low = p[0], high = p[1];
  require(low > 0 && low < high,
          "needs 0 < low < high; they are values of the variable, not logarithms");
  const auto log_ratio = [](long double from, long double to) {
    return std::log1p((to - from) / from);
  };
  const long double width = log_ratio(low, high);
  return {
      .log_density = [=](long double x) { return -std::log(x * width); },
      .tail = [=](long double x,
                  bool upper) { return (upper ? log_ratio(x, high) : log_ratio(low, x)) / width; },
      .low = {p[0]},
      .high = {p[1]},
      .prefers_probability = true};
}

}  // namespace

const Family& loguniform_family() {
  static const Family family{.forms = {{.name = "loguniform",
                                        .usage = "loguniform(low,high)",
                                        .parameters = {"low", "high"},
                                        .most_bare = 2,
                                        .law = loguniform_law}}};
  return family;
}

}  // namespace mobiq
