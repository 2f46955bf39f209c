#pragma once

#include "parallel/coordinator.hpp"

namespace mobiq {

/// Has the ranks compute what is no part of the run's sums: a fit, or a check of stored sums. It
/// lives on rank 0, and the coordinator must outlive it.
class SideWork {
 public:
  explicit SideWork(Coordinator& coordinator) : coordinator_(coordinator) {}

  /// During a task set the threads have work of their own.
  bool can_start() const { return coordinator_.finished(); }
  /// `attend` is called often, and may throw to end the work.
  void compute(std::string description, const std::vector<Piece>& pieces,
               const Coordinator::OnDone& on_done, const std::function<void()>& attend);

  /// Whether the coordinator's reports are of such work, as they still are after a throw.
  bool has_coordinator() const { return has_coordinator_; }
  /// Its part of the coordinator's busy time.
  double busy_seconds() const { return busy_seconds_; }

 private:
  Coordinator& coordinator_;
  bool has_coordinator_ = false;
  double busy_seconds_ = 0;
};

}  // namespace mobiq
