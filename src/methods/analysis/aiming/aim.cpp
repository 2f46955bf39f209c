#include "methods/analysis/aiming/aim.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "methods/analysis/drawing.hpp"
#include "methods/analysis/tuning.hpp"

namespace mobiq {

Aim::Aim(const Problem& problem, std::string name, std::unique_ptr<AimSearch> search,
         Pool::Guide guide)
    : problem_(problem),
      name_(std::move(name)),
      search_(std::move(search)),
      pool_(problem.dim, std::move(guide)) {}

void Aim::pool(const RandomPoints& points) {
  const std::size_t count = std::min(points.size(), tuning::aim::most_pooled);
  const Mixture& mixture = points.scheme.mixture;
  pool_.add(mixture.empty() ? Mixture{standard_normal(problem_.dim)} : mixture,
            leading_scores(problem_, points.scheme, count), points.values);
  search_->update(pool_);
}

/// Whether few of the sample's points carry its estimate.
bool Aim::is_wasteful() const {
  Vector terms = leading_log_weights(problem_, sample_.scheme, sample_.size());
  for (std::size_t i = 0; i < terms.size(); ++i)
    terms[i] += search_->log_term(pool_.guide()(sample_.values, i));
  const double largest = std::ranges::max(terms);
  for (double& term : terms) term = std::exp(term - largest);
  return !(effective_size(terms) >=
           tuning::aim::least_effective_share * static_cast<double>(terms.size()));
}

void Aim::spend(std::uint64_t count, const RandomPoints& plain, Calls& calls) {
  const std::uint64_t end = spent_ + count;
  const bool is_rough =
      static_cast<double>(searching_) <
      tuning::aim::least_searched_share *
          static_cast<double>(std::min<std::uint64_t>(end, tuning::aim::most_pooled * 16));
  // A new sample replaces the old one, so it must be able to grow as large.
  const bool can_replace = count >= sample_.size();
  if (sample_.size() == 0 ||
      (can_replace && (is_rough || !search_->doubt().empty() || is_wasteful()))) {
    search_->begin(count);
    if (pool_.size() == 0) pool(plain);
    if (sample_.size() > 0) pool(sample_);
    search_anew(count, calls);
  }
  if (sample_.scheme.mixture.empty() || sample_.size() + end - spent_ < tuning::aim::least_round)
    return;
  calls.extend(concat("points for ", name_), sample_, end - spent_);
  spent_ = end;
}

void Aim::search_anew(std::uint64_t count, Calls& calls) {
  const auto fresh = [&](Mixture mixture) {
    return RandomPoints{mixture_scheme(problem_, std::move(mixture), name_, draws_++),
                        OutputValues(problem_.outputs.size())};
  };
  for (std::uint64_t used = 0;;) {
    AimSearch::Round round = search_->next_round(pool_, used);
    round.points = std::min(round.points, count - used);
    if (round.points == 0) break;
    RandomPoints points = fresh(std::move(round.mixture));
    calls.extend(concat("search for ", name_), points, round.points);
    pool(points);
    used += round.points;
    spent_ += round.points;
    searching_ += round.points;
  }
  sample_ = search_->has_arrived() ? fresh(search_->proposal()) : RandomPoints{};
}

}  // namespace mobiq
