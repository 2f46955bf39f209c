#include "methods/multilevel/discretisation.hpp"

#include <algorithm>
#include <cmath>

namespace mobiq {
namespace {

/// Roache's factor of safety for an order that is observed on three grids.
constexpr long double safety = 1.25;
/// Corrections that fall more slowly are not taken to converge; their sum would be mostly a guess.
constexpr long double slowest_ratio = 0.8;
/// Noise seldom takes a mean so many standard errors from 0.
constexpr long double significant_errors = 3;

long double at_most(const OutputStatistics& part) { return std::abs(part.mean) + part.std_error(); }

long double at_least(const OutputStatistics& part) {
  return std::max(std::abs(part.mean) - part.std_error(), 0.0L);
}

bool is_significant(const OutputStatistics& part) {
  return std::abs(part.mean) > significant_errors * part.std_error();
}

long double quotient(long double later, long double earlier) {
  return later == 0 ? 0 : earlier > 0 ? later / earlier : HUGE_VALL;
}

/// The sum of all that follows `last` in a geometric series.
long double remainder_after(long double last, long double ratio) {
  return safety * last * ratio / (1 - ratio);
}

}  // namespace

Discretisation estimate_discretisation(const Parts& parts, double order, double extrapolation) {
  const long double fastest = std::min<long double>(std::exp2(-order), slowest_ratio);
  const OutputStatistics& last = parts.back();
  if (parts.size() == 2) {
    const long double ratio = std::max(fastest, first_order_ratio);
    return {remainder_after(at_most(last), ratio), remainder_after(at_least(last), ratio), ratio};
  }
  const OutputStatistics& before = parts[parts.size() - 2];
  // Level 0 cannot be extrapolated, which lowers the first ratio of a geometric series by this. A
  // model that lacks its stated order would otherwise seem to have it.
  const long double hidden = parts.size() == 3 ? extrapolation / (1 + extrapolation) : 0;
  // Means fall at least as fast as mean magnitudes in the end, but noise may hide that.
  const long double of_magnitudes =
      std::max(quotient(last.magnitude, before.magnitude) + hidden, fastest);
  const bool clear = is_significant(last) && is_significant(before);
  const long double of_means =
      std::max(clear ? std::abs(last.mean / before.mean) + hidden
                     : std::min(quotient(at_most(last), at_least(before)) + hidden, of_magnitudes),
               fastest);
  // A correction that is small only because it is changing sign is no sign of convergence.
  const long double earlier = parts.size() > 3 ? fastest * at_least(parts[parts.size() - 3]) : 0;
  const long double expected = fastest * std::max(at_least(before), earlier);
  const long double ratio = std::min(of_means, slowest_ratio);
  Discretisation found{remainder_after(std::max(at_most(last), expected), ratio),
                       remainder_after(std::max(at_least(last), expected), clear ? ratio : fastest),
                       ratio, of_means < slowest_ratio};
  // Until the meshes resolve the model at each node, its mean can seem to settle by chance.
  if (of_magnitudes >= slowest_ratio) {
    found.converges = false;
    return found;
  }
  const long double bound =
      remainder_after(std::max(last.magnitude, fastest * before.magnitude), of_magnitudes);
  if (!found.converges || (!clear && bound < found.error))
    found = {bound, std::min(found.least, bound), of_magnitudes};
  return found;
}

}  // namespace mobiq
