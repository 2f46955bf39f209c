#pragma once

#include "mixtures/normal_fit.hpp"
#include "sums/ledger.hpp"

namespace mobiq {

/// All points that a search has seen, with their values. They are weighed as if each came from
/// the mixture of all its rounds, which is Veach and Guibas's balance heuristic.
class Pool {
 public:
  /// A search goes by `output` times `sign`.
  Pool(std::size_t dim, std::size_t output, double sign)
      : dim_(dim), output_(output), sign_(sign) {}

  /// Adds a round that was drawn from `mixture`. Values past its points are left out, and are NaN
  /// where the model failed.
  void add(const Mixture& mixture, std::span<const double> scores, const OutputValues& values);

  std::size_t dim() const { return dim_; }
  std::size_t size() const { return log_cover_.size(); }
  /// The index of the first point of the last round.
  std::size_t latest() const { return latest_; }
  std::span<const double> point(std::size_t i) const {
    return std::span(scores_).subspan(i * dim_, dim_);
  }
  double value(std::size_t i) const { return sign_ * values_[output_][i]; }
  const OutputValues& outputs() const { return values_; }
  /// The sum of a function times these weights estimates its mean.
  double log_weight(std::size_t i) const { return -log_cover_[i]; }

  /// For each component, the points with a value at which it has the highest density.
  std::vector<std::vector<std::size_t>> assign(const Mixture& components) const;

 private:
  std::size_t dim_, output_;
  double sign_;
  std::size_t latest_ = 0;
  /// The components of all rounds, each with its expected number of points as its share.
  Mixture all_rounds_;
  Vector scores_, log_cover_;
  OutputValues values_;
};

}  // namespace mobiq
