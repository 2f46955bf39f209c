// The triangular distribution, whose density rises from `low` to the mode and falls to `high`.
#include "core/require.hpp"
#include "distributions/family.hpp"

namespace mobiq {
namespace {

Law triangular_law(const std::vector<double>& p) {
  const long double low = p[0], mode = p[1], high = p[2], width = high - low;
  require(low <= mode && mode <= high && width > 0, "needs low, mode and high in rising order");
  // `near` is the distance from the tail's end to the mode, and `inward` that to x.
  const auto from_end = [=](long double inward, long double near) {
    if (inward <= near) return inward * inward / (width * near);
    const long double past = inward - near, far = width - near;
    return (near + past * (2 - past / far)) / width;
  };
  return {.log_density =
              [=](long double x) {
                return std::log(2 / width *
                                (x < mode ? (x - low) / (mode - low) : (high - x) / (high - mode)));
              },
          .tail =
              [=](long double x, bool upper) {
                return upper ? from_end(high - x, high - mode) : from_end(x - low, mode - low);
              },
          .low = {p[0], mode > low ? 1.0 : 0.0},
          .high = {p[2], mode < high ? 1.0 : 0.0},
          .kink = low < mode && mode < high ? std::optional(p[1]) : std::nullopt};
}

}  // namespace

const Family& triangular_family() {
  static const Family family{.forms = {{.name = "triangular",
                                        .usage = "triangular(low,mode,high)",
                                        .parameters = {"low", "mode", "high"},
                                        .most_bare = 3,
                                        .law = triangular_law}}};
  return family;
}

}  // namespace mobiq
