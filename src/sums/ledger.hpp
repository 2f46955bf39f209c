// The ledger holds the sums over all ranges of indices that have been computed. A run is a pure
// function of its job, so resuming runs it again from the top, and computes only what is missing.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <vector>

#include "sums/digits.hpp"
#include "sums/sums.hpp"

namespace mobiq {

/// The sums over some points.
struct Tally {
  std::uint64_t model_calls = 0;
  TermSums weights;
  std::vector<TermSums> outputs;
  /// If the scheme keeps values: for each model call, in no order, the index and the outputs.
  std::vector<double> values;
  /// For each value of the fields, the sums of it and of its square.
  std::vector<BinnedSum> fields{};
  /// The time spent computing. It varies between runs, so nothing may be decided by it.
  double seconds = 0;
  /// The digits of each of the model's own outputs. They are counted only on level 0, in schemes
  /// that watch all outputs, and not for formulas.
  std::vector<Digits> digits{};
  /// If the run keeps samples, a row for each call, as `SampleLog` describes. They are not among a
  /// tally's words, and the ledger holds none.
  std::vector<double> samples{};

  Tally& operator+=(const Tally& other);
  void add_all_but_fields(const Tally& other);
  void add_fields(const std::vector<BinnedSum>& other);
};

/// Tallies as 64-bit words, for messages and files.
void append_words(const Tally& tally, std::vector<std::uint64_t>& words);
/// Reads the tally at `position` and moves past it. Throws InputError if the words end first.
Tally read_tally(const std::vector<std::uint64_t>& words, std::size_t& position);

/// The indices from `begin` up to `end` of one replicate of one stream.
struct Segment {
  /// 0 for the run itself or its coarsest level; n for the randomised rule; else a scheme's digest.
  std::uint64_t stream = 0;
  std::uint64_t replicate = 0;
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  auto operator<=>(const Segment&) const = default;
};

/// The part of one segment that has been computed, with its sums.
struct Entry {
  /// The ranges that are in the tally, as begin → end; no two touch.
  std::map<std::uint64_t, std::uint64_t> done;
  Tally tally;
  /// The run's wall time at the last addition.
  double seconds = 0;

  void add(std::uint64_t begin, std::uint64_t end, const Tally& part);
  std::uint64_t points() const;
  /// The ranges of `segment` that are not done.
  std::map<std::uint64_t, std::uint64_t> missing(const Segment& segment) const;
};

using Ledger = std::map<Segment, Entry>;

/// The values of some outputs at some nodes, by output.
using OutputValues = std::vector<std::vector<double>>;

/// Appends the values at further nodes.
void append_values(const OutputValues& more, OutputValues& values);

/// The values that `tally` has kept of so many outputs, by output and in the order of the indices
/// of `segment`. A node at which the model was not called gets 0.
OutputValues kept_values(const Tally& tally, const Segment& segment, std::size_t outputs);

/// The largest n and the number of replicates that the ledger has any of.
std::pair<std::uint64_t, std::uint64_t> extent_of_run(const Ledger& ledger);

bool is_complete(const Ledger& ledger, const Segment& segment);

/// The complete segments of a replicate that follow one another from index 0.
std::vector<Segment> leading_segments(const Ledger& ledger, std::uint64_t stream,
                                      std::uint64_t replicate);

/// Moves the field sums of all `leading_segments` of the replicate of `segment` into the last of
/// them. Those sums are large, and a result needs them only at its last n.
void fold_fields(Ledger& ledger, const Segment& segment);

}  // namespace mobiq
