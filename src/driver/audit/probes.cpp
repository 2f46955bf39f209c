#include "driver/audit/probes.hpp"

#include <algorithm>

#include "driver/workers/task_worker.hpp"

namespace mobiq {
namespace {

struct Coverage {
  std::uint64_t probes = 0;
  std::uint64_t points = 0;

  void add(std::uint64_t begin, std::uint64_t end) {
    ++probes;
    points += end - begin;
  }
  /// A second probe is on a second replicate, which has another shift.
  bool suffices() const { return probes >= 2 && points >= probed_points; }
};

/// Cuts whole batches off the ends of `pieces` by turns. Half a batch would cost as much as a whole
/// one, and the last index of a segment uses every digit of the rule so far.
std::vector<Piece> cut_probes(const std::vector<Piece*>& pieces, std::uint64_t batch,
                              Coverage coverage) {
  std::vector<Piece> probes;
  for (bool any_left = true; any_left;) {
    any_left = false;
    for (Piece* piece : pieces) {
      if (coverage.suffices()) return probes;
      if (piece->begin == piece->end) continue;
      Piece& probe = probes.emplace_back(*piece);
      piece->end = probe.begin = std::max(piece->begin, (piece->end - 1) / batch * batch);
      coverage.add(probe.begin, probe.end);
      any_left = true;
    }
  }
  return probes;
}

}  // namespace

std::vector<double> folded_node(NodeSource& source, const Segment& segment, std::uint64_t index) {
  source.generate(segment, index, 1);
  const Nodes node = source.finish();
  std::vector<double> folded(std::min(node.columns(), StoredProbe::width));
  for (std::size_t j = 0; j < node.columns(); ++j) folded[j % folded.size()] += node[j][0];
  return folded;
}

Tally with_folded_fields(Tally tally) {
  constexpr std::size_t width = StoredProbe::width;
  if (tally.fields.size() <= width) return tally;
  std::vector<BinnedSum> folded(width);
  for (std::size_t k = 0; k < tally.fields.size(); ++k) folded[k % width] += tally.fields[k];
  tally.fields = std::move(folded);
  return tally;
}

ProbePicker::ProbePicker(const Problem& problem, const TaskSet& task_set,
                         const std::vector<StoredProbe>& stored, std::vector<Piece>& pieces) {
  std::map<std::uint64_t, Coverage> coverage;
  for (const StoredProbe& probe : stored)
    coverage[probe.segment.stream].add(probe.begin, probe.end);
  // Only the segments that come first are probed, since a run may never reach the others.
  std::map<std::uint64_t, std::vector<Piece*>> candidates;
  for (Piece& piece : pieces) {
    const Segment& segment = task_set.tasks[piece.task].segment;
    if (coverage[segment.stream].suffices()) continue;
    auto& own = candidates[segment.stream];
    if (own.empty() || task_set.tasks[own[0]->task].segment.begin == segment.begin)
      own.push_back(&piece);
  }
  std::vector<Piece> probes;
  for (const auto& [stream, own] : candidates) {
    NodeSource source(problem, task_set.schemes[task_set.tasks[own[0]->task].scheme]);
    for (const Piece& probe : cut_probes(own, batch_limits(problem).smallest, coverage[stream])) {
      const Segment& segment = task_set.tasks[probe.task].segment;
      awaited_[{probe.task, probe.begin}] = {
          segment, probe.begin, probe.end, folded_node(source, segment, probe.begin), {}};
      probes.push_back(probe);
    }
  }
  std::erase_if(pieces, [](const Piece& piece) { return piece.begin == piece.end; });
  pieces.insert(pieces.begin(), probes.begin(), probes.end());
}

void ProbePicker::notice(const Piece& piece, const Tally& tally,
                         std::vector<StoredProbe>& probes) const {
  const auto awaited = awaited_.find({piece.task, piece.begin});
  if (awaited == awaited_.end()) return;
  StoredProbe& probe = probes.emplace_back(awaited->second);
  probe.end = piece.end;
  probe.tally = with_folded_fields(tally);
}

}  // namespace mobiq
