#pragma once

#include <span>

#include "mobiq/estimation/result.hpp"
#include "statistics/error_bar/diagnosis.hpp"

namespace mobiq {

/// An error that is raised up to a tolerance takes this share of it, so that rounding cannot carry
/// it past.
inline constexpr long double just_within = 0.99L;

/// An output over all levels, for weights of mass 1.
struct Total : OutputStatistics {
  std::optional<long double> discretisation_error{};
  /// The mean of the other part, if this is the real or imaginary part of a complex output.
  std::optional<long double> other_part{};
  /// As in `OutputEstimate`.
  std::string method{};
  std::optional<long double> grid_error{};

  /// The size of the estimate, real or complex, which a relative tolerance multiplies.
  long double modulus() const;
};

/// Makes intervals at the problem's confidence, holds the rules by which a method may stop, and
/// writes both into a result. The problem must outlive it.
class Intervals {
 public:
  explicit Intervals(const Problem& problem);

  /// The half width of the quadrature's interval, in standard errors.
  double factor() const { return factor_; }
  /// factor × standard error + discretisation error.
  long double half_width(const Total& total) const;
  /// The half width that meets the tolerance: max(abs_tol / mass, rel_tol × |integral|).
  long double allowed(long double integral) const;
  bool meets_tolerance(const Total& total) const;
  /// Whether the lasting error exceeds the sampling error, and alone rules out the tolerance.
  bool at_rounding_limit(const Total& total) const;
  /// Whether the tolerance is only relative, and the estimate is within two half widths of 0.
  bool may_be_zero(const Total& total) const;

  /// Whether so many nodes are enough to stop at the tolerance. A feature as tall as the integrand
  /// that they all missed may add 3 ∫|f|ρ / nodes. That must be within the tolerance, unless more
  /// nodes would take a noticeable time.
  bool has_looked_enough(const Total& total, std::uint64_t nodes) const;

  /// Multiplies by the mass of the weights, which gives the units of the result.
  double scaled(long double value) const { return static_cast<double>(value * mass_); }
  /// Sets the estimates and warnings of `result`, and adds it to its history. `nodes` counts
  /// those of all replicates, on the coarsest level.
  void record(std::span<const Total> totals, std::uint64_t nodes, const Diagnosis& diagnosis,
              Result& result) const;
  /// Sets the status of `result`, and adds the cause to its warnings if it misses the tolerance.
  void conclude(std::span<const Total> totals, const Diagnosis& diagnosis, Result& result) const;

 private:
  /// Raises the error to what a missed feature may add, but not past the tolerance, so that a run
  /// that stops early claims no digit that it was not asked for and has not checked.
  Total with_limited_claim(Total total, std::uint64_t nodes) const;
  OutputEstimate estimate(const std::string& name, const Total& total) const;
  std::string cause_of_miss(const Total& total, const Result& result) const;

  const Problem& problem_;
  double factor_;
  long double mass_;
};

}  // namespace mobiq
