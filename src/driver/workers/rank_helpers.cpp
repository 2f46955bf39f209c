#include "driver/workers/rank_helpers.hpp"

#include "driver/workers/part_worker.hpp"

namespace mobiq {

std::vector<Packed> RankHelpers::compute(const SharedWork& work) {
  // This is about a millisecond, which messages and waking the threads would use up.
  constexpr double least_shared_cost = 1e7;
  // During a task set the other threads have work of their own.
  if (threads_ == 1 || work.parts == 1 || !coordinator_.finished() ||
      work.cost * static_cast<double>(work.parts) < least_shared_cost)
    return compute_parts_alone(problem_, work, attend_);

  std::vector<Piece> pieces;
  for (std::size_t part = 0; part < work.parts; ++part)
    pieces.push_back({part, 0, 1, work.cost / node_cost(problem_)});
  std::vector<Packed> results(work.parts);
  has_coordinator_ = true;
  coordinator_.start(description_of(work), pieces);
  while (!coordinator_.finished()) {
    const double busy_before = coordinator_.traffic().busy_seconds;
    coordinator_.poll([&](const Report::Done& done) { results[done.piece.task] = done.result; });
    busy_seconds_ += coordinator_.traffic().busy_seconds - busy_before;
    attend_();
    if (coordinator_.failure()) coordinator_.failure()->raise();
  }
  has_coordinator_ = false;
  return results;
}

}  // namespace mobiq
