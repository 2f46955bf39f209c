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

void sum_bundles(const PolynomialBasis::Bundles& bundles, const double* coefficient,
                 const double* table, double* out) {
  constexpr std::size_t vectors = tile / lanes;
  std::fill_n(out, tile, 0.0);
  const std::uint32_t* rows = bundles.rows.data();
  for (const auto size : bundles.sizes) {
    const std::span shared(rows, size.shared), last(rows + size.shared, size.last);
    rows += size.shared + size.last;
    Vec sums[vectors];
    for (Vec& sum : sums) sum = splat(0);
    for (const std::size_t row : last) {
      const Vec c = splat(*coefficient++);
#pragma GCC unroll 8
      for (std::size_t v = 0; v < vectors; ++v) {
        sums[v] = fused(c, load(table + row * tile + v * lanes), sums[v]);
      }
    }
    for (const std::size_t row : shared) {
#pragma GCC unroll 8
      for (std::size_t v = 0; v < vectors; ++v) sums[v] *= load(table + row * tile + v * lanes);
    }
#pragma GCC unroll 8
    for (std::size_t v = 0; v < vectors; ++v)
      store(load(out + v * lanes) + sums[v], out + v * lanes);
  }
}

/// Each term has `batch_padding` running sums in `sums`, whatever the length of a vector.
void project_bundles(const PolynomialBasis::Bundles& bundles, const double* values,
                     const double* table, double* sums) {
  constexpr std::size_t vectors = tile / lanes, kept = batch_padding / lanes;
  const std::uint32_t* rows = bundles.rows.data();
  for (const auto size : bundles.sizes) {
    const std::span shared(rows, size.shared), last(rows + size.shared, size.last);
    rows += size.shared + size.last;
    Vec factors[vectors];
    for (std::size_t v = 0; v < vectors; ++v) factors[v] = load(values + v * lanes);
    for (const std::size_t row : shared) {
#pragma GCC unroll 8
      for (std::size_t v = 0; v < vectors; ++v) factors[v] *= load(table + row * tile + v * lanes);
    }
    for (const std::size_t row : last) {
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

namespace {

/// A stable sort by keys that are below `keys`.
void counting_sort(std::vector<std::size_t>& items, std::size_t keys, const auto& key_of) {
  std::vector<std::size_t> starts(keys + 1), sorted(items.size());
  for (const std::size_t item : items) ++starts[key_of(item) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const std::size_t item : items) sorted[starts[key_of(item)]++] = item;
  items = std::move(sorted);
}

}  // namespace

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

PolynomialBasis::PolynomialBasis(const TermList& terms, const Problem& problem) {
  std::vector<unsigned> degrees(problem.dim);
  for (std::size_t t = 0; t < terms.size(); ++t) {
    for (const auto& [variable, degree] : terms[t])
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
    return static_cast<std::uint32_t>(first_rows[f.variable] + f.degree - 1);
  };
  order_.resize(terms.size());
  std::iota(order_.begin(), order_.end(), 0);
  // Sorting by one factor at a time, from the last place to the first, needs no comparisons.
  const auto shared = [&](std::size_t t) { return terms[t].first(terms[t].size() - 1); };
  std::size_t longest = 0;
  for (const std::size_t t : order_) longest = std::max(longest, shared(t).size());
  for (std::size_t place = longest; terms.size() > 1 && place-- > 0;) {
    counting_sort(order_, rows + 1, [&](std::size_t t) {
      return place < shared(t).size() ? row_of(terms[t][place]) + 1 : 0;
    });
  }
  for (std::size_t k = 0; k < order_.size(); ++k) {
    const Factors factors = shared(order_[k]);
    if (k == 0 || !std::ranges::equal(factors, shared(order_[k - 1]))) {
      bundles_.sizes.push_back({static_cast<std::uint32_t>(factors.size()), 0});
      for (const ControlVariate::Factor factor : factors) bundles_.rows.push_back(row_of(factor));
    }
    ++bundles_.sizes.back().last;
    bundles_.rows.push_back(row_of(terms[order_[k]].back()));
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
