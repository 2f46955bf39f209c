#pragma once

#include <functional>

#include "mixtures/normal_fit.hpp"
#include "sums/ledger.hpp"

namespace mobiq {

/// All points that a search has seen, with their values. They are weighed as if each came from
/// the mixture of all its rounds, which is Veach and Guibas's balance heuristic.
class Pool {
 public:
  /// Gives the value by which a search goes, from the outputs at one of some points.
  using Guide = std::function<double(const OutputValues& outputs, std::size_t point)>;

  Pool(std::size_t dim, Guide guide) : dim_(dim), guide_(std::move(guide)) {}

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
  double value(std::size_t i) const { return values_[i]; }
  const Guide& guide() const { return guide_; }
  const OutputValues& outputs() const { return outputs_; }
  /// The sum of a function times these weights estimates its mean.
  double log_weight(std::size_t i) const { return -log_cover_[i]; }

  /// For each component, the points with a value at which it has the highest density.
  std::vector<std::vector<std::size_t>> assign(const Mixture& components) const;

 private:
  std::size_t dim_;
  Guide guide_;
  std::size_t latest_ = 0;
  /// The components of all rounds, each with its expected number of points as its share.
  Mixture all_rounds_;
  Vector scores_, values_, log_cover_;
  OutputValues outputs_;
};

}  // namespace mobiq
