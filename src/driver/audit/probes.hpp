// Probes are a few batches of each stream that are computed on their own, so that their sums can be
// stored apart as well. A resumed run computes them again; see audit.hpp.
#pragma once

#include "parallel/work.hpp"
#include "sampling/node_source.hpp"
#include "store/records/run_record.hpp"

namespace mobiq {

/// Each stream has this many. They are few because every resume pays for these calls of the model,
/// and one of them shows any change that affects most nodes.
inline constexpr std::uint64_t probed_points = 8;

/// The node at `index` as the model sees it, in the form of `StoredProbe::node`.
std::vector<double> folded_node(NodeSource& source, const Segment& segment, std::uint64_t index);

/// `tally` with its fields in the form of `StoredProbe::tally`.
Tally with_folded_fields(Tally tally);

/// Picks the probes of one task set, and knows them when their results arrive.
class ProbePicker {
 public:
  ProbePicker() = default;
  /// Cuts probes out of `pieces` and puts them first, for each stream that has too few in `stored`.
  ProbePicker(const Problem& problem, const TaskSet& task_set,
              const std::vector<StoredProbe>& stored, std::vector<Piece>& pieces);

  /// Adds to `probes` if `piece` is one.
  void notice(const Piece& piece, const Tally& tally, std::vector<StoredProbe>& probes) const;

 private:
  /// By task and first index.
  std::map<std::pair<std::uint64_t, std::uint64_t>, StoredProbe> awaited_;
};

}  // namespace mobiq
