#include "grids/surpluses.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "grids/tuning.hpp"
#include "surrogates/polynomials.hpp"

namespace mobiq {
namespace {

using Coefficients = std::vector<double>;

/// In long double, whose range has room for the squares.
double norm_of(const Coefficients& values) {
  long double sum = 0;
  for (const long double value : values) sum += value * value;
  return static_cast<double>(std::sqrt(sum));
}

/// Applies each axis's differences in turn. A step consumes the slowest axis and appends its
/// degrees as the fastest, so the axes end in their first order.
Coefficients surplus_of(const SparseGrid& grid, const SparseGrid::Entry& entry,
                        std::span<const double> values) {
  Coefficients from, to;
  // The differences ignore a constant, so taking one out keeps its rounding out of them.
  for (const std::uint32_t node : entry.stencil) from.push_back(values[node] - values[0]);
  for (const auto [variable, number] : entry.index) {
    const AxisLevel& level = grid.axis(variable).levels()[number];
    const std::vector<double>& differences = grid.axis(variable).differences(number);
    const std::size_t nodes = level.stencil.size(), degrees = level.degree + 1;
    const std::size_t rest = from.size() / nodes;
    to.assign(rest * degrees, 0);
    for (std::size_t i = 0; i < nodes; ++i) {
      for (std::size_t r = 0; r < rest; ++r) {
        for (std::size_t k = 0; k < degrees; ++k)
          to[r * degrees + k] += differences[k * nodes + i] * from[i * rest + r];
      }
    }
    std::swap(from, to);
  }
  return from;
}

/// An entry off the axes, beside the product model's surplus there for κ = 1.
struct Interaction {
  std::size_t variables = 0;
  Coefficients* measured = nullptr;
  Coefficients product;

  Coefficients rest(double coupling) const {
    Coefficients left = *measured;
    const double factor = std::pow(coupling, variables - 1);
    for (std::size_t k = 0; k < left.size(); ++k) left[k] -= factor * product[k];
    return left;
  }
};

/// What a coupling leaves of the interactions, in the integral and in norm. The large surpluses
/// near the middle say least about those that the grid lacks, so the roots are summed.
std::array<double, 2> misfit_of(const std::vector<Interaction>& interactions, double coupling) {
  std::array<double, 2> sums{};
  for (const Interaction& interaction : interactions) {
    const Coefficients left = interaction.rest(coupling);
    sums[0] += std::sqrt(std::abs(left[0]));
    sums[1] += std::sqrt(norm_of(left));
  }
  return {sums[0] * sums[0], sums[1] * sums[1]};
}

/// The median of the couplings that fit each pair of variables best, weighted by their size.
std::optional<double> median_coupling(const std::vector<Interaction>& interactions) {
  std::vector<std::pair<double, double>> fits;
  double half = 0;
  for (const auto& [variables, measured, product] : interactions) {
    const double norm = norm_of(product);
    if (variables != 2 || !(norm > 0)) continue;
    const double along = std::inner_product(product.begin(), product.end(), measured->begin(), 0.0);
    fits.emplace_back(along / norm / norm, norm);
    half += norm / 2;
  }
  if (fits.size() < tuning::product::least_fitted_pairs) return std::nullopt;
  std::ranges::sort(fits);
  for (const auto& [coupling, norm] : fits) {
    if ((half -= norm) <= 0) return coupling;
  }
  return std::nullopt;
}

}  // namespace

Surpluses::Surpluses(const SparseGrid& grid, std::span<const double> values) : grid_(grid) {
  long double square = 0;
  for (const SparseGrid::Entry& entry : grid.entries()) {
    coefficients_.push_back(surplus_of(grid, entry, values));
    square += std::pow(static_cast<long double>(norm_of(coefficients_.back())), 2);
  }
  const double rounding = tuning::forecast::rounding * std::abs(values[0]);
  scale_ = std::max(
      {static_cast<double>(std::sqrt(square)), rounding, std::numeric_limits<double>::min()});
  for (Coefficients& surplus : coefficients_) {
    integral_ += surplus[0];
    for (double& coefficient : surplus) coefficient /= scale_;
  }
  integral_ += values[0];
  measure_concealed();
  take_out_product_model(values[0]);
  for (const Coefficients& surplus : coefficients_) {
    sizes_.integral.push_back(std::abs(surplus[0]));
    sizes_.norm.push_back(norm_of(surplus));
  }
  for (std::size_t j = 0; j < grid.dim(); ++j) {
    for (const std::size_t e : grid.on_axis(j)) {
      if (grid.entries()[e].index[0].level == 1) continue;
      sizes_.integral[e] = std::max(sizes_.integral[e], tuning::forecast::integral_per_square *
                                                            sizes_.norm[e] * sizes_.norm[e]);
    }
  }
  sizes_.noise = tuning::forecast::rounding + rounding / scale_;
  measure_unresolved(values);
}

Coefficients Surpluses::product_surplus(std::size_t entry) const {
  Coefficients product{1};
  for (const auto [variable, level] : grid_.entries()[entry].index) {
    Coefficients longer;
    for (const double before : product) {
      for (const double factor : coefficients_[grid_.on_axis(variable)[level - 1]])
        longer.push_back(before * factor);
    }
    product = std::move(longer);
  }
  return product;
}

Coefficients Surpluses::axis_expansion(std::size_t variable) const {
  Coefficients sum(1);
  for (const std::size_t entry : grid_.on_axis(variable)) {
    sum.resize(coefficients_[entry].size());
    for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += coefficients_[entry][k];
  }
  return sum;
}

void Surpluses::measure_concealed() {
  std::vector<double> norms;
  for (const Coefficients& surplus : coefficients_) norms.push_back(scale_ * norm_of(surplus));
  for (std::size_t e = 0; e < norms.size(); ++e) {
    const MultiIndex& index = grid_.entries()[e].index;
    for (std::size_t k = 0; index.size() > 1 && k < index.size(); ++k) {
      if (index[k].level == 1 &&
          norms[*grid_.find(lowered(index, k))] < tuning::forecast::vanishing_share * norms[e])
        concealed_norm_ = std::max(concealed_norm_, norms[e]);
    }
  }
}

void Surpluses::take_out_product_model(double middle) {
  std::vector<Interaction> interactions;
  for (std::size_t e = 0; e < coefficients_.size(); ++e) {
    const std::size_t variables = grid_.entries()[e].index.size();
    if (variables > 1) interactions.push_back({variables, &coefficients_[e], product_surplus(e)});
  }
  const auto plain = misfit_of(interactions, 0);
  double least = tuning::product::most_misfit;
  // The first makes s a pure product, and the second allows for a constant beside it.
  for (const double coupling : {scale_ / middle, median_coupling(interactions).value_or(0)}) {
    const auto left = misfit_of(interactions, coupling);
    const double floor = tuning::forecast::rounding;
    const double share = std::max(left[0] / (plain[0] + floor), left[1] / (plain[1] + floor));
    if (!(share < least) || !(plain[1] > floor)) continue;
    least = share;
    coupling_ = coupling;
  }
  if (coupling_ == 0) return;

  // The product model's integral off the axes, less the part of it that the grid has.
  long double on_axes = 0, off_axes = 0;
  for (std::size_t j = 0; j < grid_.dim(); ++j) {
    const long double change = axis_expansion(j)[0];
    off_axes += (on_axes + off_axes) * coupling_ * change;
    on_axes += change;
  }
  for (const Interaction& interaction : interactions) {
    off_axes -= std::pow(coupling_, interaction.variables - 1) * interaction.product[0];
    *interaction.measured = interaction.rest(coupling_);
  }
  integral_ += scale_ * off_axes;
  product_error_ = static_cast<double>(least * scale_ * std::abs(off_axes));
}

void Surpluses::measure_unresolved(std::span<const double> values) {
  long double square = 0;
  for (std::size_t j = 0; j < grid_.dim(); ++j) {
    if (grid_.on_axis(j).empty()) continue;
    const AxisRules& axis = grid_.axis(j);
    const AxisLevel& level = axis.levels()[grid_.on_axis(j).size()];
    const auto& stencil = grid_.entries()[grid_.on_axis(j).back()].stencil;
    const Coefficients expansion = axis_expansion(j);
    OrthonormalPolynomials polynomials(axis.density(), level.degree);
    for (std::size_t i = 0; i < level.nodes.size(); ++i) {
      const long double z =
          (axis.node(level.nodes[i]) - axis.density().location) / axis.density().scale;
      const auto& p = polynomials.at(z);
      const auto at =
          std::ranges::lower_bound(level.stencil, level.nodes[i]) - level.stencil.begin();
      const long double left =
          values[stencil[at]] - values[0] -
          scale_ * std::inner_product(p.begin(), p.end(), expansion.begin(), 0.0L);
      square += std::abs(level.weights[i]) * left * left;
    }
  }
  unresolved_norm_ = static_cast<double>(std::sqrt(square));
}

std::vector<double> Surpluses::slopes() const {
  std::vector<double> slopes;
  for (std::size_t j = 0; j < grid_.dim(); ++j) {
    const Coefficients expansion = axis_expansion(j);
    slopes.push_back(expansion.size() > 1 ? expansion[1] : 0);
  }
  return slopes;
}

std::vector<double> Surpluses::importance() const {
  std::vector<double> shares;
  for (std::size_t j = 0; j < grid_.dim(); ++j)
    shares.push_back(std::pow(norm_of(axis_expansion(j)), 2));
  return shares;
}

std::map<ControlVariate::Term, double> Surpluses::terms() const {
  std::map<ControlVariate::Term, double> terms;
  ControlVariate::Term term;
  for (std::size_t e = 0; e < coefficients_.size(); ++e) {
    const MultiIndex& index = grid_.entries()[e].index;
    std::vector<std::size_t> degrees(index.size()), sizes;
    for (const auto [variable, level] : index)
      sizes.push_back(grid_.axis(variable).levels()[level].degree + 1);
    for (std::size_t k = 1; next_tuple(degrees, sizes); ++k) {
      term.clear();
      for (std::size_t f = 0; f < index.size(); ++f) {
        if (degrees[f] > 0) term.push_back({index[f].variable, static_cast<unsigned>(degrees[f])});
      }
      terms[term] += scale_ * coefficients_[e][k];
    }
  }
  return terms;
}

std::vector<double> Surpluses::fluctuation(const Problem& problem, Nodes variables) const {
  std::vector<ControlVariate::Term> listed;
  Coefficients coefficients;
  for (const auto& [term, coefficient] : terms()) {
    listed.push_back(term);
    coefficients.push_back(coefficient);
  }
  const std::size_t size = variables.size(), room = padded(size);
  std::vector<double> values(room);
  if (!listed.empty())
    PolynomialBasis(listed, problem).combine(variables, coefficients, values.data());
  if (coupling_ == 0) return values;

  // The last place carries the means, which obey the same recurrence as the values.
  std::vector<long double> on_axes(size + 1), off_axes(size + 1);
  for (std::size_t j = 0; j < grid_.dim(); ++j) {
    const Coefficients expansion = axis_expansion(j);
    const auto degree = static_cast<unsigned>(expansion.size() - 1);
    std::vector<double> table(degree * room);
    orthonormal_polynomials(problem.density(j), degree, variables[j].data(), size, table.data(),
                            room);
    for (std::size_t i = 0; i <= size; ++i) {
      double change = expansion[0];
      for (unsigned k = 0; i < size && k < degree; ++k)
        change += expansion[k + 1] * table[k * room + i];
      off_axes[i] += (on_axes[i] + off_axes[i]) * coupling_ * change;
      on_axes[i] += change;
    }
  }
  for (std::size_t i = 0; i < size; ++i)
    values[i] += static_cast<double>(scale_ * (off_axes[i] - off_axes[size]));
  return values;
}

}  // namespace mobiq
