#include "driver/workers/rank_helpers.hpp"

#include "driver/workers/part_worker.hpp"

namespace mobiq {

std::vector<Packed> RankHelpers::compute(const SharedWork& work) {
  // This is about a millisecond, which messages and waking the threads would use up.
  constexpr double least_shared_cost = 1e7;
  if (threads_ == 1 || work.parts == 1 || !side_work_.can_start() ||
      work.cost * static_cast<double>(work.parts) < least_shared_cost)
    return compute_parts_alone(problem_, work, attend_);

  std::vector<Piece> pieces;
  for (std::size_t part = 0; part < work.parts; ++part)
    pieces.push_back({part, 0, 1, work.cost / node_cost(problem_)});
  std::vector<Packed> results(work.parts);
  side_work_.compute(
      description_of(work), pieces,
      [&](const Report::Done& done) { results[done.piece.task] = done.result; }, attend_);
  return results;
}

}  // namespace mobiq
