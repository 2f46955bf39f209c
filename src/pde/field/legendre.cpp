#include "pde/field/legendre.hpp"

#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <numbers>

namespace mobiq::pde {
namespace {

/// P_0 and so on, at t in [-1, 1].
std::vector<double> legendre_values(std::size_t count, double t) {
  std::vector<double> p(count, 1);
  p[1] = t;
  for (std::size_t k = 2; k < count; ++k) {
    const auto n = static_cast<double>(k);
    p[k] = (2 - 1 / n) * t * p[k - 1] - (1 - 1 / n) * p[k - 2];
  }
  return p;
}

/// Anything linear in the integral of P_m from 1, given the same for each P_k.
double integrated(const std::vector<double>& of_degree, std::size_t m) {
  return (of_degree[m + 1] - of_degree[m == 0 ? 0 : m - 1]) / static_cast<double>(2 * m + 1);
}

double norm_of(std::size_t degree) { return std::sqrt(static_cast<double>(2 * degree + 1)); }

}  // namespace

AxisMap legendre_map(std::size_t functions, bool odd, Sites sites, std::size_t count) {
  const auto cells = static_cast<double>(sites.cells);
  const auto at_vertex = [&](std::size_t vertex) {
    return legendre_values(2 * functions + 1, (2 * static_cast<double>(vertex) - cells) / cells);
  };
  return {count, functions, [&](std::size_t site) {
            const std::vector<double> low = at_vertex(site);
            const std::vector<double> high = sites.vertices ? low : at_vertex(site + 1);
            Stencil row{0, std::vector<double>(functions)};
            for (std::size_t f = 0; f < functions; ++f) {
              const std::size_t k = 2 * f + (odd ? 1 : 0);
              const double mean = (integrated(high, k) - integrated(low, k)) * cells / 2;
              row.weights[f] = norm_of(k) * (sites.vertices ? low[k] : mean);
            }
            return row;
          }};
}

KernelProjection::KernelProjection(std::size_t degrees) : degrees_(degrees) {
  // In θ, with the distance sin²(θ/2), the polynomials oscillate evenly.
  using Rule = boost::math::quadrature::gauss<double, 20>;
  const auto add_panel = [&](long double from, long double to) {
    for (std::size_t i = 0; i < Rule::abscissa().size(); ++i) {
      for (const int sign : {-1, 1}) {
        const long double angle = (from + to + sign * Rule::abscissa()[i] * (to - from)) / 2;
        const long double sine = std::sin(angle / 2);
        distances_.push_back(static_cast<double>(sine * sine));
        weights_.push_back(
            static_cast<double>(Rule::weights()[i] * (to - from) / 2 * std::sin(angle)));
      }
    }
  };
  const std::size_t panels = degrees / 3 + 16;
  const long double width = std::numbers::pi_v<long double> / panels;
  for (int k = 28; k > 0; --k) add_panel(std::ldexp(width, -k), std::ldexp(width, 1 - k));
  for (std::size_t k = 1; k < panels; ++k) add_panel(k * width, (k + 1) * width);
}

/// The integrals over [-1, 1] of P_k(t) g((t + 1) / 2).
std::vector<double> KernelProjection::moments(std::span<const double> kernel,
                                              std::size_t count) const {
  std::vector<double> sums(count), previous(kernel.size()), current(kernel.size());
  for (std::size_t i = 0; i < kernel.size(); ++i) current[i] = weights_[i] * kernel[i];
  for (std::size_t k = 0; k < count; ++k) {
    for (const double term : current) sums[k] += term;
    const double shrink = static_cast<double>(k) / static_cast<double>(k + 1);
    for (std::size_t i = 0; i < kernel.size(); ++i)
      previous[i] = (1 + shrink) * (2 * distances_[i] - 1) * current[i] - shrink * previous[i];
    previous.swap(current);
  }
  return sums;
}

// Two columns come from the moments. Integration by parts in x and in y gives each next one, by a
// recurrence that is stable on and below the diagonal (Hale and Townsend, SIAM J. Sci. Comput. 36,
// 2014). Entries with an odd m + n are 0.
std::vector<double> KernelProjection::matrix(std::span<const double> kernel) const {
  const std::size_t height = 2 * degrees_;
  const std::vector<double> moment = moments(kernel, height + 2);
  std::vector<double> once(height + 1);
  for (std::size_t m = 0; m <= height; ++m) once[m] = integrated(moment, m);
  // The even rows hold the latest even column, and the odd rows the latest odd one.
  std::vector<double> column(height);
  for (std::size_t m = 0; m < height; ++m)
    column[m] = m % 2 == 0 ? -2 * once[m] : 2 * (once[m] + integrated(once, m));

  std::vector<double> entries(degrees_ * degrees_);
  for (std::size_t n = 0; n < degrees_; ++n) {
    for (std::size_t m = n; n >= 2 && m + n < height; m += 2)
      column[m] -= static_cast<double>(2 * n - 1) * integrated(column, m);
    for (std::size_t m = n; m < degrees_; m += 2)
      entries[m * degrees_ + n] = entries[n * degrees_ + m] =
          column[m] * norm_of(m) * norm_of(n) / 4;
  }
  return entries;
}

}  // namespace mobiq::pde
