#include "driver/workers/side_work.hpp"

namespace mobiq {

void SideWork::compute(std::string description, const std::vector<Piece>& pieces,
                       const Coordinator::OnDone& on_done, const std::function<void()>& attend) {
  attend();
  has_coordinator_ = true;
  coordinator_.start(std::move(description), pieces);
  while (!coordinator_.finished()) {
    const double busy_before = coordinator_.traffic().busy_seconds;
    coordinator_.poll(on_done);
    busy_seconds_ += coordinator_.traffic().busy_seconds - busy_before;
    // In this order, since a signal to the whole job may also kill a model's own processes.
    attend();
    if (coordinator_.failure()) coordinator_.failure()->raise();
  }
  has_coordinator_ = false;
}

}  // namespace mobiq
