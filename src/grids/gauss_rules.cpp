#include "grids/gauss_rules.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dense/decompositions.hpp"

namespace mobiq {
namespace {

using Reals = std::vector<long double>;

/// The equations for extending a larger rule are too ill-conditioned even for long doubles.
constexpr std::size_t largest_extended = 15;
/// An extension is kept only if it integrates each orthonormal polynomial to within this.
constexpr long double exactness_tolerance = 1e-14L;

/// Bisects down to neighbouring numbers. `f` must change sign between `low` and `high`.
template <class Function>
long double root_between(long double low, long double high, const Function& f) {
  const bool negative_below = f(low) < 0;
  for (int bit = 0; bit < std::numeric_limits<long double>::digits + 2; ++bit) {
    const long double middle = (low + high) / 2;
    ((f(middle) < 0) == negative_below ? low : high) = middle;
  }
  return (low + high) / 2;
}

/// The orthonormal coefficients of the polynomial E of degree `added` for which E π is orthogonal
/// to all lower degrees, where π has the roots `kept`. Its roots are the new nodes.
Reals stieltjes_polynomial(const Density& density, const Reals& kept, unsigned added,
                           const Quadrature& fine) {
  Reals matrix(std::size_t{added} * added), right(added);
  OrthonormalPolynomials polynomials(density, added);
  for (std::size_t i = 0; i < fine.nodes.size(); ++i) {
    long double weight = fine.weights[i];
    for (const long double node : kept) weight *= fine.nodes[i] - node;
    const Reals& p = polynomials.at(fine.nodes[i]);
    for (std::size_t row = 0; row < added; ++row) {
      for (std::size_t k = 0; k < added; ++k) matrix[row * added + k] += weight * p[row] * p[k];
      right[row] -= weight * p[row] * p[added];
    }
  }
  Reals coefficients = solve_linear_system(matrix, right);
  coefficients.push_back(1);
  return coefficients;
}

/// The real roots between the first and last of `fences`, at most a few between any two.
Reals roots_among(const Density& density, const Reals& coefficients, const Reals& fences) {
  OrthonormalPolynomials polynomials(density, static_cast<unsigned>(coefficients.size() - 1));
  const auto value = [&](long double z) {
    const Reals& p = polynomials.at(z);
    return std::inner_product(p.begin(), p.end(), coefficients.begin(), 0.0L);
  };
  constexpr int steps = 7;
  Reals roots;
  for (std::size_t k = 1; k < fences.size(); ++k) {
    const long double step = (fences[k] - fences[k - 1]) / steps;
    for (int s = 0; s < steps; ++s) {
      const long double low = fences[k - 1] + s * step;
      const long double high = s + 1 == steps ? fences[k] : fences[k - 1] + (s + 1) * step;
      if ((value(low) < 0) != (value(high) < 0)) roots.push_back(root_between(low, high, value));
    }
  }
  return roots;
}

/// Each weight is the integral of its node's Lagrange polynomial.
Reals interpolatory_weights(const Reals& nodes, const Quadrature& fine) {
  Reals weights(nodes.size());
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    for (std::size_t i = 0; i < fine.nodes.size(); ++i) {
      long double term = fine.weights[i];
      for (std::size_t other = 0; other < nodes.size(); ++other) {
        if (other != k) term *= (fine.nodes[i] - nodes[other]) / (nodes[k] - nodes[other]);
      }
      weights[k] += term;
    }
  }
  return weights;
}

bool is_exact(const Density& density, const Quadrature& rule) {
  Reals errors(rule.exactness + 1);
  errors[0] = -1;
  OrthonormalPolynomials polynomials(density, rule.exactness);
  for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
    const Reals& p = polynomials.at(rule.nodes[i]);
    for (std::size_t k = 0; k < p.size(); ++k) errors[k] += rule.weights[i] * p[k];
  }
  return std::ranges::all_of(errors, [](auto e) { return std::abs(e) <= exactness_tolerance; });
}

}  // namespace

OrthonormalPolynomials::OrthonormalPolynomials(const Density& density, unsigned degree)
    : values_(degree + 1, 1) {
  for (unsigned n = 1; n <= degree; ++n) {
    const RecurrenceStep step = recurrence_step(density, n);
    centres_.push_back(step.a);
    roots_.push_back(std::sqrt(static_cast<long double>(step.b)));
  }
}

const Reals& OrthonormalPolynomials::at(long double z) {
  long double last = 1, carried = 0;
  for (std::size_t n = 0; n < roots_.size(); ++n) {
    const long double next = ((z - centres_[n]) * last - carried) / roots_[n];
    carried = roots_[n] * last;
    values_[n + 1] = last = next;
  }
  return values_;
}

Quadrature gauss_rule(const Density& density, unsigned size) {
  // The nodes are the eigenvalues of the Jacobi matrix (Golub and Welsch, 1969).
  std::vector<double> jacobi(std::size_t{size} * size);
  for (std::size_t n = 0; n < size; ++n) {
    const RecurrenceStep step = recurrence_step(density, static_cast<unsigned>(n + 1));
    jacobi[n * size + n] = step.a;
    if (n + 1 < size) jacobi[n * size + n + 1] = jacobi[(n + 1) * size + n] = std::sqrt(step.b);
  }
  const std::vector<double> rough = symmetric_eigenpairs(jacobi, size).values;
  Quadrature rule{{}, {}, 2 * size - 1};
  OrthonormalPolynomials polynomials(density, size);
  for (auto node = rough.rbegin(); node != rough.rend(); ++node) {
    // One secant step brings an eigenvalue to the precision of a long double.
    constexpr long double step = 1e-9L;
    const auto last = [&](long double z) { return polynomials.at(z).back(); };
    const long double z =
        *node - last(*node) * 2 * step / (last(*node + step) - last(*node - step));
    // Eigenvectors lose the tiny weights of far nodes, which Christoffel's formula keeps.
    const Reals& p = polynomials.at(z);
    rule.nodes.push_back(z);
    rule.weights.push_back(1 / std::inner_product(p.begin(), p.end() - 1, p.begin(), 0.0L));
  }
  return rule;
}

std::optional<Quadrature> patterson_extension(const Density& density, const Quadrature& rule,
                                              unsigned added) {
  const auto exactness = static_cast<unsigned>(rule.nodes.size()) + 2 * added - 1;
  const Quadrature fine = gauss_rule(density, exactness / 2 + 2);
  Reals fences = fine.nodes;
  const auto outermost = [&](double end, long double beyond) {
    return std::isfinite(end) ? (end - density.location) / density.scale : beyond;
  };
  const long double span = fine.nodes.back() - fine.nodes.front();
  fences.insert(fences.begin(), outermost(density.low.x, fine.nodes.front() - span / 4));
  fences.push_back(outermost(density.high.x, fine.nodes.back() + span / 4));

  Reals nodes =
      roots_among(density, stieltjes_polynomial(density, rule.nodes, added, fine), fences);
  if (nodes.size() != added) return std::nullopt;
  nodes.insert(nodes.end(), rule.nodes.begin(), rule.nodes.end());
  std::ranges::sort(nodes);
  Quadrature extended{nodes, interpolatory_weights(nodes, fine), exactness};
  if (!is_exact(density, extended)) return std::nullopt;
  return extended;
}

Quadrature next_gauss_rule(const Density& density, const Quadrature& rule) {
  const auto size = static_cast<unsigned>(rule.nodes.size());
  if (size == 1) {
    // The second level has two new nodes. Only a symmetric weight has the first among three.
    constexpr long double rounding = 1e-14L;
    Quadrature three = gauss_rule(density, 3);
    if (std::abs(three.nodes[1]) < rounding && std::abs(rule.nodes[0]) < rounding) return three;
    return patterson_extension(density, rule, 2).value_or(gauss_rule(density, 2));
  }
  for (const unsigned added : {size + 1, size + 3}) {
    if (size > largest_extended) break;
    if (auto extended = patterson_extension(density, rule, added)) return std::move(*extended);
  }
  return gauss_rule(density, 2 * size + 1);
}

}  // namespace mobiq
