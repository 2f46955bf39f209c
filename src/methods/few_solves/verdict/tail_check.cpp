#include "methods/few_solves/verdict/tail_check.hpp"

#include <algorithm>
#include <cmath>

#include "methods/few_solves/tuning.hpp"

namespace mobiq {

double hill_index(std::span<const double> values) {
  std::vector<double> sizes;
  for (const double value : values) sizes.push_back(std::abs(value));
  std::ranges::sort(sizes, std::greater());
  const auto count = static_cast<std::size_t>(std::sqrt(static_cast<double>(sizes.size())));
  if (!(sizes[count] > 0)) return NAN;
  double sum = 0;
  for (std::size_t i = 0; i < count; ++i) sum += std::log(sizes[i] / sizes[count]);
  return sum / static_cast<double>(count);
}

std::optional<long double> settled_tail(const Problem& problem,
                                        const std::optional<MeasuredTail>& on_rays,
                                        std::span<const double> values) {
  using namespace tuning::rays;
  if (!on_rays) return std::nullopt;
  const bool is_exact = problem.dim == 1;
  if (on_rays->index >= (is_exact ? heavy_if_exact : heavy_index)) return on_rays->index;
  if (!is_exact && on_rays->index > light_index) return std::nullopt;
  // A smooth model has no pole in between.
  if (on_rays->rises || problem.smooth) return on_rays->index;
  const double on_top = hill_index(values);
  if (on_top <= flat_top || on_top >= steep_top) return std::max(on_top, on_rays->index);
  return std::nullopt;
}

}  // namespace mobiq
