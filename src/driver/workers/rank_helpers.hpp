#pragma once

#include "parallel/coordinator.hpp"
#include "problem/problem.hpp"

namespace mobiq {

/// Hands shared work to the run's ranks and threads. It lives on rank 0, and its arguments must
/// outlive it.
class RankHelpers final : public Helpers {
 public:
  /// `threads` counts those of all ranks. `attend` is called often while work is under way, and may
  /// throw to end it.
  RankHelpers(const Problem& problem, Coordinator& coordinator, std::size_t threads,
              std::function<void()> attend)
      : problem_(problem),
        coordinator_(coordinator),
        threads_(threads),
        attend_(std::move(attend)) {}

  std::vector<Packed> compute(const SharedWork& work) override;

  /// Whether the coordinator's reports are parts, as they still are after `attend` has thrown.
  bool has_coordinator() const { return has_coordinator_; }
  /// The part of the coordinator's busy time that was no model's.
  double busy_seconds() const { return busy_seconds_; }

 private:
  const Problem& problem_;
  Coordinator& coordinator_;
  std::size_t threads_;
  std::function<void()> attend_;
  bool has_coordinator_ = false;
  double busy_seconds_ = 0;
};

}  // namespace mobiq
