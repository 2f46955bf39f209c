// Importance sampling for one statistic. A search finds a proposal, and a final sample is then
// drawn from it. Only that sample is in the estimate, so a poor search costs accuracy but adds no
// bias.
#pragma once

#include <memory>

#include "methods/analysis/aiming/search.hpp"
#include "methods/few_solves/calls.hpp"

namespace mobiq {

class Aim {
 public:
  /// The problem must outlive it.
  Aim(const Problem& problem, std::string name, std::unique_ptr<AimSearch> search,
      Pool::Guide guide);

  /// Makes at most so many further calls. The first time, it starts from the `plain` points.
  void spend(std::uint64_t count, const RandomPoints& plain, Calls& calls);

  const AimSearch& search() const { return *search_; }
  /// It is empty until the search has arrived.
  const RandomPoints& sample() const { return sample_; }
  /// The calls that are not in the sample.
  std::uint64_t searched() const { return spent_ - sample_.size(); }

 private:
  void pool(const RandomPoints& points);
  bool is_wasteful() const;
  void search_anew(std::uint64_t count, Calls& calls);

  const Problem& problem_;
  std::string name_;
  std::unique_ptr<AimSearch> search_;
  Pool pool_;
  RandomPoints sample_;
  std::uint64_t spent_ = 0, searching_ = 0, draws_ = 0;
};

}  // namespace mobiq
