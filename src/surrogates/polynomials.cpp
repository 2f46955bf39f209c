#include "surrogates/polynomials.hpp"

#include <algorithm>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "surrogates/polynomials.cpp"
#include <hwy/foreach_target.h>

#include "simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

/// Points evaluated together: enough sums in flight to hide the latency of a multiply-add.
inline constexpr std::size_t tile = 32;

void run_recurrence(const Recurrence& recurrence, const double* x, std::size_t count, double* out,
                    std::size_t stride) {
  for (std::size_t i = 0; i < count; i += lanes) {
    const Vec z = (load(x + i) - splat(recurrence.location)) * splat(recurrence.per_scale);
    Vec last = splat(1), carried = splat(0);
    for (std::size_t n = 0; n < recurrence.roots.size(); ++n) {
      const Vec next =
          fused(z - splat(recurrence.centres[n]), last, carried) * splat(recurrence.per_roots[n]);
      store(next, out + n * stride + i);
      carried = splat(-recurrence.roots[n]) * last;
      last = next;
    }
  }
}

void sum_bundles(const std::vector<PolynomialBasis::Bundle>& bundles, const double* coefficient,
                 const double* table, double* out) {
  constexpr std::size_t vectors = tile / lanes;
  std::fill_n(out, tile, 0.0);
  for (const auto& bundle : bundles) {
    Vec sums[vectors];
    for (Vec& sum : sums) sum = splat(0);
    for (const std::size_t row : bundle.last) {
      const Vec c = splat(*coefficient++);
#pragma GCC unroll 8
      for (std::size_t v = 0; v < vectors; ++v) {
        sums[v] = fused(c, load(table + row * tile + v * lanes), sums[v]);
      }
    }
    for (const std::size_t row : bundle.shared) {
#pragma GCC unroll 8
      for (std::size_t v = 0; v < vectors; ++v) sums[v] *= load(table + row * tile + v * lanes);
    }
#pragma GCC unroll 8
    for (std::size_t v = 0; v < vectors; ++v)
      store(load(out + v * lanes) + sums[v], out + v * lanes);
  }
}

/// Each term has `batch_padding` running sums in `sums`, whatever the length of a vector.
void project_bundles(const std::vector<PolynomialBasis::Bundle>& bundles, const double* values,
                     const double* table, double* sums) {
  constexpr std::size_t vectors = tile / lanes, kept = batch_padding / lanes;
  for (const auto& bundle : bundles) {
    Vec factors[vectors];
    for (std::size_t v = 0; v < vectors; ++v) factors[v] = load(values + v * lanes);
    for (const std::size_t row : bundle.shared) {
#pragma GCC unroll 8
      for (std::size_t v = 0; v < vectors; ++v) factors[v] *= load(table + row * tile + v * lanes);
    }
    for (const std::size_t row : bundle.last) {
      for (std::size_t k = 0; k < kept; ++k, sums += lanes) {
        Vec sum = load(sums);
        for (std::size_t v = k; v < vectors; v += kept) {
          sum = fused(factors[v], load(table + row * tile + v * lanes), sum);
        }
        store(sum, sums);
      }
    }
  }
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {

using HWY_NAMESPACE::tile;
HWY_EXPORT(run_recurrence);
HWY_EXPORT(sum_bundles);
HWY_EXPORT(project_bundles);

Recurrence::Recurrence(const Density& density, unsigned degrees)
    : location(density.location), per_scale(1 / density.scale) {
  for (unsigned n = 1; n <= degrees; ++n) {
    const RecurrenceStep step = recurrence_step(density, n);
    centres.push_back(step.a);
    roots.push_back(std::sqrt(step.b));
    per_roots.push_back(1 / roots.back());
  }
}

void orthonormal_polynomials(const Density& density, unsigned degrees, const double* x,
                             std::size_t count, double* out, std::size_t stride) {
  HWY_DYNAMIC_DISPATCH(run_recurrence)(Recurrence(density, degrees), x, count, out, stride);
}

PolynomialBasis::PolynomialBasis(const std::vector<ControlVariate::Term>& terms,
                                 const Problem& problem) {
  std::vector<unsigned> degrees(problem.dim);
  for (const auto& term : terms) {
    for (const auto& [variable, degree] : term)
      degrees[variable] = std::max(degrees[variable], degree);
  }
  std::vector<std::size_t> first_rows(problem.dim);
  std::size_t rows = 0;
  for (std::size_t j = 0; j < problem.dim; rows += degrees[j++]) {
    if (degrees[j] > 0) variables_.push_back({j, {problem.density(j), degrees[j]}, rows});
    first_rows[j] = rows;
  }
  table_ = Columns(1, rows * tile);

  const auto row_of = [&](ControlVariate::Factor f) {
    return first_rows[f.variable] + f.degree - 1;
  };
  std::map<std::vector<std::size_t>, std::vector<std::size_t>> terms_by_shared;
  for (std::size_t t = 0; t < terms.size(); ++t) {
    std::vector<std::size_t> shared(terms[t].size() - 1);
    std::transform(terms[t].begin(), terms[t].end() - 1, shared.begin(), row_of);
    terms_by_shared[shared].push_back(t);
  }
  for (const auto& [shared, members] : terms_by_shared) {
    bundles_.push_back({shared, {}});
    for (const std::size_t t : members) bundles_.back().last.push_back(row_of(terms[t].back()));
    order_.insert(order_.end(), members.begin(), members.end());
  }
  ordered_coefficients_.resize(terms.size());
}

void PolynomialBasis::tabulate(Nodes variables, std::size_t first, std::size_t count) {
  const auto run = HWY_DYNAMIC_DISPATCH(run_recurrence);
  const bool has_next = first + 2 * tile <= variables.size();
  for (const Variable& variable : variables_) {
    // The CPU cannot follow so many columns by itself.
    for (std::size_t i = 0; has_next && i < tile; i += batch_padding)
      __builtin_prefetch(&variables[variable.index][first + tile + i], 0, 2);
    run(variable.recurrence, &variables[variable.index][first], count,
        table_[0] + variable.first_row * tile, tile);
  }
}

void PolynomialBasis::combine(Nodes variables, const std::vector<double>& coefficients,
                              double* out) {
  for (std::size_t t = 0; t < order_.size(); ++t)
    ordered_coefficients_[t] = coefficients[order_[t]];
  alignas(64) std::array<double, tile> sums{};
  for (std::size_t first = 0; first < variables.size(); first += tile) {
    const std::size_t count = std::min(tile, variables.size() - first);
    tabulate(variables, first, count);
    HWY_DYNAMIC_DISPATCH(sum_bundles)
    (bundles_, ordered_coefficients_.data(), table_[0], sums.data());
    std::copy_n(sums.begin(), count, out + first);
  }
}

std::vector<double> PolynomialBasis::project(Nodes variables, const double* values, Power power) {
  std::vector<double> projections(order_.size());
  if (order_.empty()) return projections;
  const Columns sums(1, order_.size() * batch_padding);
  const std::span table(
      table_[0], (variables_.back().first_row + variables_.back().recurrence.roots.size()) * tile);
  for (std::size_t first = 0; first < variables.size(); first += tile) {
    const std::size_t count = std::min(tile, variables.size() - first);
    std::array<double, tile> factors{};
    std::copy_n(values + first, count, factors.begin());
    tabulate(variables, first, count);
    for (std::size_t at = 0; count < tile && at < table.size(); at += tile) {
      std::fill_n(&table[at + count], tile - count, 0.0);
    }
    if (power == Power::second) {
      for (double& entry : table) entry *= entry;
    }
    HWY_DYNAMIC_DISPATCH(project_bundles)(bundles_, factors.data(), table.data(), sums[0]);
  }
  for (std::size_t t = 0; t < order_.size(); ++t) {
    const double* parts = sums[0] + t * batch_padding;
    projections[order_[t]] = std::accumulate(parts, parts + batch_padding, 0.0);
  }
  return projections;
}

ControlEvaluator::ControlEvaluator(const ControlVariate& control, const Problem& problem) {
  for (std::size_t k = 0; k < control.coefficients.size(); ++k) {
    if (control.coefficients[k].empty()) continue;
    std::vector<ControlVariate::Term> terms;
    std::vector<double> coefficients;
    for (std::size_t t = 0; t < control.terms.size(); ++t) {
      if (control.coefficients[k][t] == 0) continue;
      terms.push_back(control.terms[t]);
      coefficients.push_back(control.coefficients[k][t]);
    }
    polynomials_.emplace(k, Polynomial{{terms, problem}, std::move(coefficients)});
  }
}

void ControlEvaluator::evaluate(std::size_t output, Nodes variables, double* control) {
  if (!controls(output)) return;
  Polynomial& polynomial = polynomials_.at(output);
  polynomial.basis.combine(variables, polynomial.coefficients, control);
}

void ControlEvaluator::evaluate(Nodes variables, Values controls) {
  for (const auto& entry : polynomials_)
    evaluate(entry.first, variables, controls[entry.first].data());
}

double control_cost(const ControlVariate& control) {
  // A term needs a multiply-add, and its share of the products and of the recurrences.
  constexpr double cost_of_term = 3;
  double cost = 0;
  for (const auto& coefficients : control.coefficients) {
    for (const double coefficient : coefficients) cost += coefficient == 0 ? 0 : cost_of_term;
  }
  return cost;
}

}  // namespace mobiq
#endif
