#pragma once

#include "mixtures/normal_fit.hpp"

namespace mobiq {

/// All points that a search has seen, with one value at each. They are weighed as if each came from
/// the mixture of all its rounds, which is Veach and Guibas's balance heuristic.
class Pool {
 public:
  explicit Pool(std::size_t dim) : dim_(dim) {}

  /// Adds a round that was drawn from `mixture`. A value is NaN where the model failed.
  void add(const Mixture& mixture, std::span<const double> scores, std::span<const double> values);

  std::size_t dim() const { return dim_; }
  std::size_t size() const { return values_.size(); }
  /// The index of the first point of the last round.
  std::size_t latest() const { return latest_; }
  std::span<const double> point(std::size_t i) const {
    return std::span(scores_).subspan(i * dim_, dim_);
  }
  double value(std::size_t i) const { return values_[i]; }
  /// The sum of a function times these weights estimates its mean.
  double log_weight(std::size_t i) const { return -log_cover_[i]; }

  /// For each component, the points with a value at which it has the highest density.
  std::vector<std::vector<std::size_t>> assign(const Mixture& components) const;

 private:
  std::size_t dim_, latest_ = 0;
  /// The components of all rounds, each with its expected number of points as its share.
  Mixture all_rounds_;
  Vector scores_, values_, log_cover_;
};

}  // namespace mobiq
