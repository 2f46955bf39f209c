#pragma once

#include "driver/workers/side_work.hpp"
#include "problem/problem.hpp"

namespace mobiq {

/// Hands shared work to the run's ranks and threads. It lives on rank 0, and its arguments must
/// outlive it.
class RankHelpers final : public Helpers {
 public:
  /// `threads` counts those of all ranks. `attend` is called often while work is under way, and may
  /// throw to end it.
  RankHelpers(const Problem& problem, SideWork& side_work, std::size_t threads,
              std::function<void()> attend)
      : problem_(problem), side_work_(side_work), threads_(threads), attend_(std::move(attend)) {}

  std::vector<Packed> compute(const SharedWork& work) override;

 private:
  const Problem& problem_;
  SideWork& side_work_;
  std::size_t threads_;
  std::function<void()> attend_;
};

}  // namespace mobiq
