#include "problem/variables/covariance.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/require.hpp"
#include "dense/decompositions.hpp"
#include "problem/variables/covariance_rounding.hpp"

namespace mobiq {
namespace {

/// What arithmetic in doubles may leave of a correlation, and of an eigenvalue for each variable.
constexpr double correlation_noise = 1e-10, eigenvalue_noise = 1e-13;
/// The most that mending may change an entry, as a correlation. Past that, the digits are too few
/// to say which matrix is meant.
constexpr double most_mending = 0.02;
/// Keeps out a matrix that only the worst case of rounding in every entry could explain, such as
/// one with the rows 2 2.001 and 2.001 2.
constexpr double share_of_worst_rounding = 0.999;

/// The eigenpairs of the matrix with each variable in its own unit. A unit of 0 leaves it out.
Eigenpairs eigenpairs_in_units(const std::vector<double>& covariance,
                               const std::vector<double>& units) {
  const std::size_t dim = units.size();
  std::vector<double> scaled(dim * dim);
  for (std::size_t i = 0; i < dim; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const double size = units[i] * units[j];
      scaled[i * dim + j] = scaled[j * dim + i] = size > 0 ? covariance[i * dim + j] / size : 0;
    }
  }
  return symmetric_eigenpairs(scaled, dim);
}

std::vector<double> factor_of_positive_part(const Eigenpairs& pairs,
                                            const std::vector<double>& units) {
  const std::size_t dim = units.size();
  std::vector<double> factor(dim * dim);
  // The root of an eigenvalue that is only rounding would be noise in the eighth digit.
  const double noise = 0x1p-50 * pairs.values.front();
  for (std::size_t k = 0; k < dim && pairs.values[k] > noise; ++k) {
    const double length = std::sqrt(pairs.values[k]);
    for (std::size_t i = 0; i < dim; ++i)
      factor[i * dim + k] = units[i] * length * pairs.vectors[k][i];
  }
  return factor;
}

/// If C + E is semidefinite and |E| <= R in each entry, then -w'Cw <= |w|'R|w| for every w.
bool rounding_explains(double eigenvalue, const std::vector<double>& vector,
                       const std::vector<double>& units, const std::vector<double>& rounding) {
  const std::size_t dim = units.size();
  std::vector<double> w(dim);
  for (std::size_t i = 0; i < dim; ++i) w[i] = units[i] > 0 ? std::abs(vector[i]) / units[i] : 0;
  double bound = 0;
  for (std::size_t i = 0; i < dim; ++i) {
    for (std::size_t j = 0; j < dim; ++j) bound += w[i] * rounding[i * dim + j] * w[j];
  }
  return -eigenvalue <= share_of_worst_rounding * bound;
}

/// The factor of a semidefinite matrix that could have been rounded to `covariance`, if one is
/// found. Negative eigenvalues are dropped in units in which all variances are rounded alike, so
/// that an entry with many digits is not changed for the sake of one with few.
std::optional<CovarianceFactor> mended_factor(const std::vector<double>& covariance,
                                              const std::vector<double>& deviations) {
  const std::size_t dim = deviations.size();
  std::vector<double> rounding = rounding_of_entries(covariance, dim), units(dim);
  for (std::size_t k = 0; k < rounding.size(); ++k)
    rounding[k] += eigenvalue_noise * deviations[k / dim] * deviations[k % dim];
  for (std::size_t i = 0; i < dim; ++i)
    units[i] = deviations[i] > 0 ? std::sqrt(rounding[i * dim + i]) : 0;
  const Eigenpairs pairs = eigenpairs_in_units(covariance, units);
  const double noise = 0x1p-50 * pairs.values.front();
  // The negative part is semidefinite, so its largest entry is on the diagonal.
  std::vector<double> added(dim);
  for (std::size_t k = dim; k-- > 0 && pairs.values[k] < -noise;) {
    if (!rounding_explains(pairs.values[k], pairs.vectors[k], units, rounding)) return std::nullopt;
    for (std::size_t i = 0; i < dim; ++i) {
      if (units[i] > 0)
        added[i] -= pairs.values[k] * std::pow(pairs.vectors[k][i] * units[i] / deviations[i], 2);
    }
  }
  const double mending = std::ranges::max(added);
  if (mending > most_mending) return std::nullopt;
  return CovarianceFactor{factor_of_positive_part(pairs, units), mending};
}

}  // namespace

CovarianceFactor covariance_factor(const std::vector<double>& covariance, std::size_t dim,
                                   std::string_view name) {
  require(dim <= max_covariance_dim, "a ", name, " is limited to ", max_covariance_dim,
          " variables");
  // Checked as a correlation, so that a variable in small units is held to the same standard.
  std::vector<double> deviations(dim);
  for (std::size_t i = 0; i < dim; ++i) {
    const double variance = covariance[i * dim + i];
    require(variance >= 0 && std::isfinite(variance), "the ", name, " is indefinite: variance ",
            i + 1, " is ", variance, "; check the matrix");
    deviations[i] = std::sqrt(variance);
  }
  const auto refusal = [&](const std::string& fault) {
    return InputError(concat("the ", name, " is indefinite: ", fault,
                             "; check the entries, or write them with more digits"));
  };
  std::string fault;
  for (std::size_t i = 0; i < dim; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const double lower = covariance[i * dim + j];
      const double upper = covariance[j * dim + i];
      const double size = deviations[i] * deviations[j];
      if (!(std::abs(lower - upper) <= correlation_noise * size)) {
        throw InputError(concat(
            "the ", name, " is not symmetric: entry (", i + 1, ",", j + 1, ") is ",
            exact_text(lower), " but (", j + 1, ",", i + 1, ") is ", exact_text(upper),
            "; give the matrix, not a factor, and no zeros for a triangle that is left out"));
      }
      if (std::abs(lower) <= size * (1 + correlation_noise)) continue;
      fault = concat("entry (", i + 1, ",", j + 1, ") implies a correlation beyond 1");
      if (std::abs(lower) > size * (1 + 2 * most_mending)) throw refusal(fault);
    }
  }
  if (fault.empty()) {
    const Eigenpairs pairs = eigenpairs_in_units(covariance, deviations);
    if (pairs.values.back() >= -eigenvalue_noise * static_cast<double>(dim))
      return {factor_of_positive_part(pairs, deviations), 0};
    fault = "its correlation matrix has the eigenvalue " + rounded_text(pairs.values.back());
  }
  auto mended = mended_factor(covariance, deviations);
  if (!mended) throw refusal(fault);
  return std::move(*mended);
}

}  // namespace mobiq
