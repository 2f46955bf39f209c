#include "estimators/sobol_indices.hpp"

#include <algorithm>
#include <numeric>

#include "core/text.hpp"
#include "statistics/replicates.hpp"

namespace mobiq {
namespace {

/// The coefficients of a fit are good to about this, for a variance of 1.
constexpr double rounding_of_shares = 1e-13;
/// A surrogate that leaves this share of the variance says little of how the rest is shared.
constexpr double most_unexplained = 0.5;
/// From this share of the sampling error on, a surrogate's extrapolation is worth another fit.
constexpr double notable_share_of_error = 0.1;
/// A variance is doubted if one point's residual makes up this share of it.
constexpr double most_share_of_one_point = 0.25;

}  // namespace

VarianceParts::VarianceParts(const Problem& problem, std::size_t output,
                             const WeightedPoints& points, const Surrogate& surrogate)
    : problem_(problem), output_(output), points_(points), surrogate_(surrogate) {
  const Vector& values = points.values[output];
  residuals_ = surrogate.at(points);
  Vector terms(points.size());
  double low = HUGE_VAL, high = -HUGE_VAL;
  for (std::size_t i = 0; i < points.size(); ++i) {
    residuals_[i] = points.weights[i] > 0 ? values[i] - residuals_[i] : 0;
    terms[i] = points.weights[i] * residuals_[i];
    if (points.weights[i] == 0) continue;
    low = std::min(low, values[i]);
    high = std::max(high, values[i]);
  }
  if (!(high > low)) {
    variance_ = {.value = 0,
                 .doubt =
                     "is of an output that had the same value at every point. It is constant, or "
                     "varies only in a rare event that no point hit"};
    return;
  }
  offset_ = plain_mean(points, terms) / plain_mean(points, points.weights);
  unit_ = 0;
  for (std::size_t i = 0; i < points.size(); ++i)
    unit_ = std::max(unit_, std::sqrt(points.weights[i]) * std::abs(values[i] - values[0]));
  double largest = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    residuals_[i] = (residuals_[i] - offset_) / unit_;
    terms[i] = points.weights[i] * residuals_[i] * residuals_[i];
    largest = std::max(largest, terms[i]);
  }
  if (largest > 0)
    error_beyond_ = surrogate.growth_beyond(points) * std::sqrt(plain_mean(points, terms));
  Explained whole = explained_part([](const ControlVariate::Term& /*term*/) { return true; });
  whole_square_ = whole.square;
  unconfirmed_ = whole.unconfirmed;
  variance_terms_ = std::move(whole.terms);
  add_scaled(1, terms, variance_terms_);
  variance_ = mean_of_terms(points, variance_terms_, problem.confidence);
  mean_square_ = static_cast<double>(variance_.value);
  unexplained_ = mean_square_ > 0 ? std::min(plain_mean(points, terms) / mean_square_, 1.0) : 1;
  // Rounding by up to b adds about b² / 3 to the variance, and may move that among the variables.
  rounding_ = std::pow(rounding_of(problem, points, output, std::max(-low, high)) / unit_, 2) +
              rounding_of_shares * std::abs(mean_square_);
  variance_.widen(rounding_);
  is_extrapolated_ = unconfirmed_ > notable_share_of_error * variance_.half_width();
  variance_.widen(unconfirmed_);
  variance_.method = surrogate.is_useful() ? "surrogate" : "";
  if (!(mean_square_ > 0) ||
      largest > most_share_of_one_point * mean_square_ * static_cast<double>(points.size())) {
    variance_.doubt =
        concat("rests on a few extreme values of ", in_quotes(problem.outputs[output]),
               ", whose variance may be infinite. Use ", problem.more_work(),
               ", or take the logarithm of the output");
  }
  const long double square_unit = static_cast<long double>(unit_) * unit_;
  for (long double* number :
       {&variance_.value, &variance_.low, &variance_.high, &variance_.std_error})
    *number *= square_unit;
  for (long double& replicate : variance_.replicates) replicate *= square_unit;
  variance_.clip(0, HUGE_VALL);
}

VarianceParts::Explained VarianceParts::explained_part(const Keeps& keeps) const {
  std::vector<FittedPolynomial> parts(cross_folds);
  std::array<double, cross_folds> squares{};
  for (unsigned fold = 0; fold < cross_folds; ++fold) {
    const FittedPolynomial& whole = surrogate_.polynomials()[fold];
    for (std::size_t t = 0; t < whole.terms.size(); ++t) {
      if (!keeps(whole.terms[t])) continue;
      parts[fold].terms.push_back(whole.terms[t]);
      squares[fold] +=
          std::pow(parts[fold].coefficients.emplace_back(whole.coefficients[t] / unit_), 2);
    }
  }
  Vector terms = surrogate_.evaluate(parts, points_);
  double unseen = 0, largest = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const double weight = points_.weights[i], seen = weight > 0 ? weight * terms[i] * terms[i] : 0;
    unseen += squares[fold_of(points_, i)] - seen;
    largest = std::max(largest, seen);
    terms[i] =
        squares[fold_of(points_, i)] + (weight > 0 ? 2 * weight * terms[i] * residuals_[i] : 0);
  }
  // With an error e where the polynomial has the norm t, the square is off by up to (t + e)² - t².
  // That is taken to be no more than twice what the points have not seen of it.
  const double beyond = (std::abs(unseen) + largest) / static_cast<double>(terms.size());
  const double error = std::min(error_beyond_, std::sqrt(beyond));
  return {std::move(terms), std::accumulate(squares.begin(), squares.end(), 0.0) / cross_folds,
          std::min(error * (error + 2 * std::sqrt(beyond)), 2 * beyond)};
}

double VarianceParts::sampling_error() const {
  return static_cast<double>(variance_.half_width() / variance_.value) / 2;
}

Estimate VarianceParts::ratio(const Explained& explained, double share, double added) const {
  Vector terms = explained.terms;
  for (std::size_t i = 0; i < terms.size(); ++i)
    terms[i] += share * points_.weights[i] * residuals_[i] * residuals_[i] + added;
  // These are the terms of the ratio's tangent.
  const double index = plain_mean(points_, terms) / mean_square_;
  for (std::size_t i = 0; i < terms.size(); ++i)
    terms[i] = index + (terms[i] - index * variance_terms_[i]) / mean_square_;
  return mean_of_terms(points_, terms, problem_.confidence);
}

Estimate VarianceParts::bounded_index(const Explained& explained) const {
  const Estimate least = ratio(explained, 0, 0), most = ratio(explained, 1, 0);
  // The estimate shares out the residuals as the surrogate shares out the rest, if that is most.
  const long double share = unexplained_ < most_unexplained
                                ? std::clamp(least.value / (1 - unexplained_), 0.0L, 1.0L)
                                : 0.5L;
  Estimate index = least;
  index.value += share * (most.value - least.value);
  for (std::size_t r = 0; r < index.replicates.size(); ++r)
    index.replicates[r] += share * (most.replicates[r] - least.replicates[r]);
  // Held-out residuals are large at a few corners, so the second part is mostly noise unless it
  // stands out. The polynomials' own shares are then the better estimate.
  const long double own = explained.square / whole_square_, gap = std::abs(index.value - own);
  if (gap < least.half_width() && unexplained_ < most_unexplained)
    index.value += (own - index.value) * (1 - gap / least.half_width());
  index.low = std::min(least.low, most.low);
  index.high = std::max(least.high, most.high);
  index.value = std::clamp(index.value, index.low, index.high);
  index.std_error = index.half_width() / student_factor(problem_.confidence, points_.blocks());
  index.method = "surrogate";
  return index;
}

Estimate VarianceParts::measured_index(const Explained& explained,
                                       const Estimate& residual_part) const {
  Estimate index = ratio(explained, 0, static_cast<double>(residual_part.value));
  const long double half_width = index.half_width();
  index.widen(std::hypot(half_width, residual_part.half_width() / mean_square_) - half_width);
  index.method = "pick-freeze";
  return index;
}

/// The point of the sample that a redrawn one comes from says which polynomial has not seen it.
Vector VarianceParts::residuals_at(const WeightedPoints& redrawn) const {
  WeightedPoints in_folds{
      Columns(problem_.dim, redrawn.size()), redrawn.weights, {}, points_.block};
  for (std::size_t j = 0; j < problem_.dim; ++j)
    std::copy_n(redrawn.germs[j], redrawn.size(), in_folds.germs[j]);
  Vector residuals = surrogate_.at(in_folds);
  for (std::size_t i = 0; i < residuals.size(); ++i)
    residuals[i] = (redrawn.values[output_][i] - residuals[i] - offset_) / unit_;
  return residuals;
}

/// On all points of one net, a product of many variables can mimic a jump in another. The folds
/// then confirm a term that is not there. So the interval also reaches to where fresh points would
/// put it.
void VarianceParts::allow_for_aliasing(Estimate& index, const Explained& explained,
                                       const VarianceParts& fresh, const Keeps& keeps) const {
  if (!(fresh.mean_square_ > 0)) return;
  const long double before = index.half_width();
  const long double gap =
      fresh.ratio(fresh.explained_part(keeps), 0, 0).value - ratio(explained, 0, 0).value;
  if (!(std::abs(gap) > 0 && before > 0)) return;
  (gap < 0 ? index.low : index.high) += gap;
  // A gap within the noise is no reason to move the estimate.
  index.value += gap * gap * gap / (gap * gap + before * before);
  index.std_error *= index.half_width() / before;
}

/// An index I moves by 1 - I times the error of its own part, and I times that of the rest.
void VarianceParts::allow_for_extrapolation(Estimate& index, const Explained& explained,
                                            const Keeps& keeps) const {
  const long double share = std::clamp(index.value, 0.0L, 1.0L);
  // For a small index, the rest is nearly the whole.
  const double of_rest =
      share > 0.5 ? explained_part(std::not_fn(keeps)).unconfirmed : unconfirmed_;
  index.widen(((1 - share) * explained.unconfirmed + share * of_rest) / mean_square_);
}

std::vector<IndexPair> VarianceParts::indices(const PickFreeze& pick_freeze) const {
  const std::vector<VariableGroup>& groups = problem_.requests.groups;
  if (!(mean_square_ > 0))
    return {groups.size(), {{.doubt = variance_.doubt}, {.doubt = variance_.doubt}}};
  const Vector all_redrawn = pick_freeze.empty() ? Vector{} : residuals_at(pick_freeze.back());
  std::optional<VarianceParts> fresh;
  if (!pick_freeze.empty()) fresh.emplace(problem_, output_, pick_freeze.back(), surrogate_);
  std::vector<IndexPair> pairs;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const auto is_member = [&](const ControlVariate::Factor& factor) {
      return std::ranges::binary_search(groups[g].germs, factor.variable);
    };
    const auto is_alone = [&](const auto& term) { return std::ranges::all_of(term, is_member); };
    const auto takes_part = [&](const auto& term) { return std::ranges::any_of(term, is_member); };
    const Explained alone = explained_part(is_alone), at_all = explained_part(takes_part);
    IndexPair pair{bounded_index(alone), bounded_index(at_all)};
    if (!pick_freeze.empty()) {
      // The estimators of Saltelli and others (2010) and of Jansen (1999), for the residuals.
      const Vector redrawn = residuals_at(pick_freeze[g]);
      Vector first(redrawn.size()), total(redrawn.size());
      for (std::size_t i = 0; i < redrawn.size(); ++i) {
        const double change = redrawn[i] - residuals_[i];
        first[i] = all_redrawn[i] * change;
        total[i] = change * change / 2;
      }
      const auto improve = [&](Estimate& index, const Explained& explained, const Vector& terms) {
        const Estimate measured =
            measured_index(explained, mean_of_terms(pick_freeze[g], terms, problem_.confidence));
        index = better_of(index, measured);
        // The middle of a wide bound is no estimate.
        if (unexplained_ >= most_unexplained)
          index.value = std::clamp(measured.value, index.low, index.high);
      };
      improve(pair.first_order, alone, first);
      improve(pair.total, at_all, total);
      allow_for_aliasing(pair.first_order, alone, *fresh, is_alone);
      allow_for_aliasing(pair.total, at_all, *fresh, takes_part);
    }
    allow_for_extrapolation(pair.first_order, alone, is_alone);
    allow_for_extrapolation(pair.total, at_all, takes_part);
    for (Estimate* index : {&pair.first_order, &pair.total}) {
      // One group has all of the variance.
      if (groups.size() == 1) *index = {1, 1, 1, 0, {}, "surrogate"};
      index->widen(rounding_ / mean_square_);
      index->clip(0, 1);
      index->doubt = variance_.doubt;
    }
    pairs.push_back(std::move(pair));
  }
  return pairs;
}

}  // namespace mobiq
