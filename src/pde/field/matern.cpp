// The Karhunen–Loève expansion of a Matérn covariance, by Galerkin's method in products of Legendre
// polynomials. The covariance is a mixture of Gaussians, each a product over the axes, so integrals
// on the line give the matrix. The cube's symmetries split it into small blocks, and put the modes
// that share an eigenvalue in different ones.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <set>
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

bool is_isotropic(const CubeCovariance& covariance) {
  return std::ranges::count(std::span(covariance.lengths).first(covariance.dim),
                            covariance.lengths[0]) == static_cast<long>(covariance.dim);
}

/// Its rates are for the first axis.
std::vector<Gaussian> mixture_of(const CubeCovariance& covariance) {
  const double length = covariance.lengths[0];
  std::vector<Gaussian> mixture = gaussian_mixture(covariance.dim, covariance.smoothness, length);
  std::erase_if(mixture, [&](const Gaussian& term) {
    return term.rate * length * length > covariance.most_rate;
  });
  return mixture;
}

/// The correlation between two products of polynomials.
class Correlation {
 public:
  Correlation(const CubeCovariance& covariance, const Index& degrees)
      : dim_(covariance.dim), degrees_(degrees) {
    const std::vector<Gaussian> mixture = mixture_of(covariance);
    // On the line nothing has to be a product, so the whole mixture is one term.
    weights_.assign(dim_ == 1 ? 1 : padded(mixture.size()), dim_ == 1 ? 1 : 0);
    for (std::size_t term = 0; dim_ > 1 && term < mixture.size(); ++term)
      weights_[term] = mixture[term].weight;
    for (std::size_t axis = 0; axis < dim_; ++axis) {
      const double stretch = covariance.lengths[0] / covariance.lengths[axis];
      factors_[axis] = axis > 0 && is_isotropic(covariance)
                           ? factors_[0]
                           : project(mixture, stretch * stretch, degrees[axis]);
    }
  }

  double operator()(const Index& a, const Index& b) const {
    const auto along = [&](std::size_t axis) {
      return axis < dim_ ? &factors_[axis][(a[axis] * degrees_[axis] + b[axis]) * weights_.size()]
                         : nullptr;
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
  std::vector<double> project(const std::vector<Gaussian>& mixture, double stretch,
                              std::size_t degrees) const {
    const KernelProjection projection(degrees);
    const std::size_t count = projection.distances().size();
    std::vector<double> kernel(padded(count)), sum(padded(count)),
        factors(degrees * degrees * weights_.size());
    const auto set_term = [&](std::size_t term, const std::vector<double>& values) {
      const std::vector<double> matrix = projection.matrix({values.data(), count});
      for (std::size_t i = 0; i < matrix.size(); ++i)
        factors[i * weights_.size() + term] = matrix[i];
    };
    for (std::size_t term = 0; term < mixture.size(); ++term) {
      for (std::size_t i = 0; i < count; ++i)
        kernel[i] =
            -(stretch * mixture[term].rate) * projection.distances()[i] * projection.distances()[i];
      exponentiate(kernel.data(), count);
      if (dim_ == 1) {
        add_multiple(mixture[term].weight, kernel.data(), count, sum.data());
      } else {
        set_term(term, kernel);
      }
    }
    if (dim_ == 1) set_term(0, sum);
    return factors;
  }

  std::size_t dim_;
  Index degrees_;
  std::vector<double> weights_;
  /// For each axis and pair of degrees, a factor for each weight.
  std::array<std::vector<double>, 3> factors_;
};

/// A symmetry class of modes: their parity along each axis, and the sign that they take when x and
/// y change places. `exchange` is 0 if that would change the parities.
struct Symmetry {
  Index parity;
  double exchange;
  /// Cycling the axes gives this many modes from each one found.
  std::size_t turns;
};

std::vector<Symmetry> symmetries(const CubeCovariance& covariance) {
  const std::size_t dim = covariance.dim;
  if (!is_isotropic(covariance)) {
    std::vector<Symmetry> by_parity;
    for_each_index({}, cube(dim, 2), [&](const Index& parity) {
      by_parity.push_back({parity, 0, 1});
    });
    return by_parity;
  }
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

SymmetryBlock solve_block(const Symmetry& symmetry, const Index& degrees,
                          const Correlation& correlation) {
  SymmetryBlock part{symmetry};
  const double exchange = symmetry.exchange;
  for_each_index({}, {degrees[0] / 2, degrees[1] / 2, degrees[2] / 2}, [&](Index k) {
    // The degrees fill an ellipsoid.
    std::size_t square = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      k[axis] = 2 * k[axis] + symmetry.parity[axis];
      const std::size_t scaled = k[axis] * (volume(degrees) / degrees[axis]);
      square += scaled * scaled;
    }
    if (square >= volume(degrees) * volume(degrees)) return;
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

/// The most half waves along each axis, among the `terms` products of waves that are longest for
/// their correlation lengths.
std::array<double, 3> half_waves_of(const CubeCovariance& covariance, std::size_t terms) {
  std::array<double, 3> most{};
  if (is_isotropic(covariance)) {
    const Index k = shortest_wave_numbers(covariance.dim, 0, terms).back();
    most.fill(std::sqrt(static_cast<double>(k[0] * k[0] + k[1] * k[1] + k[2] * k[2])));
    return most;
  }
  std::set<std::pair<double, Index>> next{{0, {}}};
  for (double square = 0; terms > 0; --terms) {
    Index k{};
    std::tie(square, k) = next.extract(next.begin()).value();
    for (std::size_t axis = 0; axis < covariance.dim; ++axis) {
      most[axis] = std::sqrt(square) / covariance.lengths[axis];
      Index further = k;
      ++further[axis];
      double sum = 0;
      for (std::size_t a = 0; a < covariance.dim; ++a)
        sum += std::pow(static_cast<double>(further[a]) * covariance.lengths[a], 2);
      next.emplace(sum, further);
    }
  }
  return most;
}

/// A polynomial needs π/2 degrees for each half wave, and a few more.
Index degrees_for(const CubeCovariance& covariance, const std::array<double, 3>& half_waves) {
  constexpr std::array<std::size_t, 3> spare{24, 6, 3}, least{96, 28, 14};
  const std::size_t dim = covariance.dim;
  Index degrees{2, 2, 2};
  for (std::size_t axis = 0; axis < dim; ++axis) {
    const auto needed =
        static_cast<std::size_t>(std::numbers::pi / 2 * half_waves[axis]) + spare[dim - 1];
    // An axis that is short for its correlation length needs few.
    const bool is_short = 2 * half_waves[axis] < std::ranges::max(half_waves);
    degrees[axis] =
        std::max(needed + needed % 2, is_short ? least[dim - 1] / 4 * 2 : least[dim - 1]);
  }
  return degrees;
}

/// It takes at most `terms` modes, and none below the share `least` of the variance.
KarhunenLoeve leading_modes(const CubeCovariance& field, const Index& degrees, std::size_t terms,
                            double least) {
  const std::size_t dim = field.dim;
  const Correlation correlation(field, degrees);
  std::vector<SymmetryBlock> parts;
  for (const Symmetry& symmetry : symmetries(field))
    parts.push_back(solve_block(symmetry, degrees, correlation));
  const std::vector<Mode> modes = ordered_modes(parts);
  terms = std::min(terms, modes.size());
  while (terms > 0 && modes[terms - 1].eigenvalue < least) --terms;

  KarhunenLoeve result{{dim,
                        terms,
                        {degrees[0] / 2, degrees[1] / 2, degrees[2] / 2},
                        std::vector<ModeGroup>(1U << dim)},
                       std::vector<double>(terms)};
  Expansion& expansion = result.expansion;
  const auto turned = [&](const Index& k, const Mode& mode) {
    Index to{};
    for (std::size_t axis = 0; axis < dim; ++axis) to[(axis + mode.turn) % dim] = k[axis];
    return to;
  };
  for (std::size_t j = 0; j < terms; ++j) {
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
  expansion.basis = [degrees](std::size_t axis, bool odd, Sites sites, std::size_t count) {
    return legendre_map(degrees[axis] / 2, odd, sites, count);
  };
  expansion.resolution = cube(dim, dim == 1 ? 4096 : dim == 2 ? 256 : 48);
  return result;
}

}  // namespace

KarhunenLoeve matern_expansion(const CubeCovariance& covariance, std::size_t terms) {
  require(terms >= 1 && terms <= max_matern_terms, "a Matérn field has at most ", max_matern_terms,
          " variables, and at least 1; change --dim, or give --dim auto or your own --modes");
  return leading_modes(covariance, degrees_for(covariance, half_waves_of(covariance, terms)), terms,
                       -HUGE_VAL);
}

KarhunenLoeve matern_expansion(std::size_t dim, const MaternField& field) {
  const CubeCovariance covariance{dim, matern_lengths(dim, field), field.smoothness,
                                  field.variance};
  for (const double length : std::span(covariance.lengths).first(dim))
    require(length >= 1e-3 && length <= 1e3, "--matern-length must be from 0.001 to 1000, not ",
            length);
  return matern_expansion(covariance, field.terms);
}

Expansion whole_expansion(const CubeCovariance& smooth) {
  constexpr double least_share = 1e-8;
  if (mixture_of(smooth).empty()) return {};
  // The spectrum of the narrowest Gaussian, exp(-ω² / 4 rate), falls to 1e-5 at these.
  constexpr double fall = 11.5;
  std::array<double, 3> half_waves{};
  for (std::size_t axis = 0; axis < smooth.dim; ++axis)
    half_waves[axis] =
        std::sqrt(4 * fall * smooth.most_rate) / smooth.lengths[axis] / std::numbers::pi;
  const Index degrees = degrees_for(smooth, half_waves);
  constexpr std::size_t most_products = 20'000, most_degrees = 2000;
  require(volume(degrees) <= most_products && std::ranges::max(degrees) <= most_degrees,
          "for --dim auto, the domain's sides differ too much in units of their --matern-length; "
          "give a number for --dim");
  return leading_modes(smooth, degrees, max_matern_terms, least_share).expansion;
}

std::vector<std::string> describe_truncation(const std::vector<double>& eigenvalues,
                                             double variance) {
  const double captured = std::accumulate(eigenvalues.begin(), eigenvalues.end(), 0.0) / variance;
  const double lost = 1 - captured;
  std::vector notes{
      concat("the ", eigenvalues.size(), " Karhunen-Loève terms capture ",
             lost < 1e-8 ? "over 99.999999" : rounded_text(100 * captured, lost < 1e-4 ? 8 : 5),
             "% of the Matérn variance; the error bar does not cover the rest")};
  if (const auto idle = std::ranges::count(eigenvalues, 0.0); idle > 0)
    notes.push_back(concat("the last ", idle,
                           " terms are below rounding error and have no effect; lower --dim"));
  return notes;
}

}  // namespace mobiq::pde
