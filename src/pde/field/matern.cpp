// The Karhunen–Loève expansion of a Matérn covariance, by Galerkin's method in products of Legendre
// polynomials. The covariance is a mixture of Gaussians, each a product over the axes, so integrals
// on the line give the matrix. The cube's symmetries split it into small blocks, and put the modes
// that share an eigenvalue in different ones.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <tuple>

#include "core/random.hpp"
#include "core/require.hpp"
#include "dense/decompositions.hpp"
#include "pde/field/expansion.hpp"
#include "pde/field/legendre.hpp"
#include "pde/limits.hpp"
#include "simd/linear.hpp"

namespace mobiq::pde {
namespace {

/// An eigenvalue below this share of the largest is rounding error.
constexpr double rounding_floor = 1e-13;

/// weight exp(-rate distance²).
struct Gaussian {
  double weight, rate;
};

/// The correlation is the mean of exp(-ν r² / (2 s length²)) over a Gamma(ν) variable s. This is
/// the trapezoidal rule in log s, as far out as terms count in an integral over the domain.
std::vector<Gaussian> gaussian_mixture(std::size_t dim, const MaternField& field) {
  const long double nu = field.smoothness, step = 0.5L / std::sqrt(nu + 3);
  std::vector<Gaussian> mixture;
  long double largest = 0;
  for (const int direction : {1, -1}) {
    for (int k = std::min(direction, 0);; k += direction) {
      const long double s = nu * std::exp(k * step);
      const long double weight = step * std::pow(s, nu) * std::exp(-s) / std::tgamma(nu);
      const long double rate = nu / (2 * s * field.length * field.length);
      const long double mass = weight * std::pow(1 + rate, -0.5L * dim);
      largest = std::max(largest, mass);
      if (mass < 1e-16L * largest) break;
      mixture.push_back({static_cast<double>(weight), static_cast<double>(rate)});
    }
  }
  return mixture;
}

/// The correlation between two products of polynomials.
class Correlation {
 public:
  Correlation(std::size_t dim, const MaternField& field, std::size_t degrees)
      : dim_(dim), degrees_(degrees) {
    const std::vector<Gaussian> mixture = gaussian_mixture(dim, field);
    const KernelProjection projection(degrees);
    const std::size_t count = projection.distances().size();
    std::vector<double> kernel(padded(count)), sum(padded(count));
    // On the line nothing has to be a product, so the whole mixture is one term.
    weights_.assign(dim == 1 ? 1 : padded(mixture.size()), dim == 1 ? 1 : 0);
    factors_.resize(degrees * degrees * weights_.size());
    const auto project = [&](std::size_t term, const std::vector<double>& values) {
      const std::vector<double> matrix = projection.matrix({values.data(), count});
      for (std::size_t i = 0; i < matrix.size(); ++i)
        factors_[i * weights_.size() + term] = matrix[i];
    };
    for (std::size_t term = 0; term < mixture.size(); ++term) {
      for (std::size_t i = 0; i < count; ++i)
        kernel[i] = -mixture[term].rate * projection.distances()[i] * projection.distances()[i];
      exponentiate(kernel.data(), count);
      if (dim == 1) {
        add_multiple(mixture[term].weight, kernel.data(), count, sum.data());
      } else {
        weights_[term] = mixture[term].weight;
        project(term, kernel);
      }
    }
    if (dim == 1) project(0, sum);
  }

  double operator()(const Index& a, const Index& b) const {
    const auto along = [&](std::size_t axis) {
      return &factors_[(a[axis] * degrees_ + b[axis]) * weights_.size()];
    };
    if (dim_ == 1) return *along(0);
    const double *x = along(0), *y = along(1), *z = along(2);
    std::array<double, batch_padding> sums{};
    for (std::size_t first = 0; first < weights_.size(); first += sums.size()) {
      for (std::size_t i = 0, t = first; i < sums.size(); ++i, ++t)
        sums[i] += weights_[t] * x[t] * y[t] * (dim_ == 3 ? z[t] : 1);
    }
    return std::accumulate(sums.begin(), sums.end(), 0.0);
  }

 private:
  std::size_t dim_, degrees_;
  /// For each pair of degrees, a factor for each weight.
  std::vector<double> weights_, factors_;
};

/// A symmetry class of modes: their parity along each axis, and the sign that they take when x and
/// y change places. `exchange` is 0 if that would change the parities.
struct Symmetry {
  Index parity;
  double exchange;
  /// Cycling the axes gives this many modes from each one found.
  std::size_t turns;
};

std::vector<Symmetry> symmetries(std::size_t dim) {
  if (dim == 1) return {{{0}, 0, 1}, {{1}, 0, 1}};
  if (dim == 2)
    return {{{0, 0}, 1, 1}, {{0, 0}, -1, 1}, {{1, 0}, 0, 2}, {{1, 1}, 1, 1}, {{1, 1}, -1, 1}};
  std::vector<Symmetry> all;
  for (const Index& parity : {Index{0, 0, 0}, {0, 0, 1}, {1, 1, 0}, {1, 1, 1}}) {
    for (const double exchange : {1, -1})
      all.push_back({parity, exchange, parity[0] == parity[2] ? 1U : 3U});
  }
  return all;
}

Index exchanged(const Index& degrees) { return {degrees[1], degrees[0], degrees[2]}; }

/// The eigenproblem of one symmetry class. Its basis functions are scale × (product + exchange ×
/// the product with x and y exchanged).
struct SymmetryBlock {
  Symmetry symmetry;
  std::vector<Index> products{};
  std::vector<double> scales{};
  Eigenpairs pairs{};
};

SymmetryBlock solve_block(std::size_t dim, const Symmetry& symmetry, std::size_t degrees,
                          const Correlation& correlation) {
  SymmetryBlock part{symmetry};
  const double exchange = symmetry.exchange;
  for_each_index({}, cube(dim, degrees / 2), [&](Index k) {
    for (std::size_t axis = 0; axis < dim; ++axis) k[axis] = 2 * k[axis] + symmetry.parity[axis];
    if (k[0] * k[0] + k[1] * k[1] + k[2] * k[2] >= degrees * degrees) return;
    if ((exchange > 0 && k[0] < k[1]) || (exchange < 0 && k[0] <= k[1])) return;
    part.products.push_back(k);
    part.scales.push_back(exchange == 0 ? 1 : k[0] == k[1] ? 0.5 : std::sqrt(0.5));
  });
  const std::size_t size = part.products.size();
  std::vector<double> matrix(size * size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      double entry = correlation(part.products[i], part.products[j]);
      if (exchange != 0)
        entry = 2 * (entry + exchange * correlation(part.products[i], exchanged(part.products[j])));
      matrix[i * size + j] = matrix[j * size + i] = entry * part.scales[i] * part.scales[j];
    }
  }
  part.pairs = symmetric_eigenpairs(matrix, size);
  return part;
}

/// Names a mode: eigenvector `rank` of block `part`, with its axes cycled `turn` times.
struct Mode {
  double eigenvalue;
  std::size_t part, turn, rank;
};

/// Orders the modes by falling eigenvalue. Those that are equal up to rounding get a fixed order.
std::vector<Mode> ordered_modes(const std::vector<SymmetryBlock>& parts) {
  std::vector<Mode> modes;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    const std::vector<double>& values = parts[part].pairs.values;
    for (std::size_t turn = 0; turn < parts[part].symmetry.turns; ++turn) {
      for (std::size_t rank = 0; rank < values.size(); ++rank)
        modes.push_back({values[rank], part, turn, rank});
    }
  }
  std::ranges::stable_sort(modes, std::greater(), &Mode::eigenvalue);
  const double noise = 1e-15 * modes[0].eigenvalue;
  for (auto first = modes.begin(), end = first; first != modes.end(); first = end) {
    const double least = first->eigenvalue - 1e-10 * std::abs(first->eigenvalue) - noise;
    while (end != modes.end() && end->eigenvalue >= least) ++end;
    std::ranges::sort(first, end, {},
                      [](const Mode& m) { return std::tuple(m.part, m.turn, m.rank); });
  }
  return modes;
}

/// Fixes an eigenvector's sign, so that its inner product with a fixed irregular vector is
/// positive. No symmetry can make that product 0.
double sign_of(const SymmetryBlock& part, const std::vector<double>& vector) {
  double sum = 0;
  for (std::size_t i = 0; i < vector.size(); ++i) {
    const Index& k = part.products[i];
    sum += vector[i] * (1 + RandomKey(k[0])[k[1]][k[2]].uniform()) / static_cast<double>(1 + k[0]);
  }
  return sum < 0 ? -1 : 1;
}

/// A polynomial needs π/2 degrees for each half wave, and a few more.
std::size_t degrees_for(std::size_t dim, std::size_t terms) {
  const Index k = shortest_wave_numbers(dim, 0, terms).back();
  const double half_waves = std::sqrt(static_cast<double>(k[0] * k[0] + k[1] * k[1] + k[2] * k[2]));
  constexpr std::array<std::size_t, 3> spare{24, 6, 3}, least{96, 28, 14};
  const auto needed = static_cast<std::size_t>(std::numbers::pi / 2 * half_waves) + spare[dim - 1];
  return std::max(needed + needed % 2, least[dim - 1]);
}

void check_parameters(const MaternField& field) {
  require(field.terms <= max_matern_terms, "a Matérn field has at most ", max_matern_terms,
          " variables; lower --dim, or give your own --modes");
  require(field.length >= 1e-3 && field.length <= 1e3,
          "--matern-length must be from 0.001 to 1000, not ", field.length);
  require(field.smoothness >= 0.1 && field.smoothness <= 50,
          "--matern-smoothness must be from 0.1 to 50, not ", field.smoothness);
  require(field.variance > 0 && std::isfinite(field.variance),
          "--matern-variance must be positive, not ", field.variance);
}

}  // namespace

KarhunenLoeve matern_expansion(std::size_t dim, const MaternField& field) {
  check_parameters(field);
  const std::size_t degrees = degrees_for(dim, field.terms);
  const Correlation correlation(dim, field, degrees);
  std::vector<SymmetryBlock> parts;
  for (const Symmetry& symmetry : symmetries(dim))
    parts.push_back(solve_block(dim, symmetry, degrees, correlation));
  const std::vector<Mode> modes = ordered_modes(parts);

  KarhunenLoeve result{
      {dim, field.terms, cube(dim, degrees / 2), std::vector<ModeGroup>(1U << dim)},
      std::vector<double>(field.terms)};
  Expansion& expansion = result.expansion;
  const auto turned = [&](const Index& k, const Mode& mode) {
    Index to{};
    for (std::size_t axis = 0; axis < dim; ++axis) to[(axis + mode.turn) % dim] = k[axis];
    return to;
  };
  for (std::size_t j = 0; j < field.terms; ++j) {
    if (modes[j].eigenvalue < rounding_floor * modes[0].eigenvalue) continue;
    result.eigenvalues[j] = field.variance * modes[j].eigenvalue;
    const Index parity = turned(parts[modes[j].part].symmetry.parity, modes[j]);
    expansion.groups[place_in({2, 2, 2}, parity)].variables.push_back(j);
  }
  for (ModeGroup& group : expansion.groups) {
    const std::size_t count = group.variables.size();
    group.coefficients.resize(volume(expansion.functions) * count);
    for (std::size_t column = 0; column < count; ++column) {
      const Mode& mode = modes[group.variables[column]];
      const SymmetryBlock& part = parts[mode.part];
      const std::vector<double>& vector = part.pairs.vectors[mode.rank];
      const double size = sign_of(part, vector) * std::sqrt(field.variance * mode.eigenvalue);
      const auto add = [&](const Index& product, double value) {
        const Index k = turned(product, mode);
        const std::size_t row = place_in(expansion.functions, {k[0] / 2, k[1] / 2, k[2] / 2});
        group.coefficients[row * count + column] += value;
      };
      for (std::size_t i = 0; i < vector.size(); ++i) {
        const double value = size * part.scales[i] * vector[i];
        add(part.products[i], value);
        if (part.symmetry.exchange != 0)
          add(exchanged(part.products[i]), part.symmetry.exchange * value);
      }
    }
  }
  expansion.basis = [degrees](std::size_t /*axis*/, bool odd, Sites sites, std::size_t count) {
    return legendre_map(degrees / 2, odd, sites, count);
  };
  expansion.resolution = cube(dim, dim == 1 ? 4096 : dim == 2 ? 256 : 48);
  return result;
}

}  // namespace mobiq::pde
