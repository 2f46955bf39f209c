// A run and its checkpoint as one HDF5 file; docs/file-format.md describes the layout.
#pragma once

#include "mobiq/core/error.hpp"
#include "mobiq/core/settings.hpp"
#include "mobiq/estimation/result.hpp"
#include "sampling/tasks.hpp"
#include "store/records/analysis_record.hpp"
#include "sums/sample_log.hpp"

namespace mobiq {

inline constexpr std::uint64_t run_format_version = 5;

/// The sums of a few points of a segment, stored apart from the ledger's, which include them. A
/// resumed run computes them again, to check that the model and the arithmetic have not changed.
struct StoredProbe {
  /// Variables, and sums of fields, are folded to this many: number j is added to j % width.
  static constexpr std::size_t width = 16;

  Segment segment;
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  /// The node of index `begin`.
  std::vector<double> node;
  Tally tally;
};

/// Everything that a run's file holds: the job, the result so far, and the sums needed to resume.
struct RunRecord {
  /// The job's options, by their names on the command line.
  Settings job;
  Settings build;
  Result result;
  Ledger ledger;
  std::uint64_t pilot_model_calls = 0;
  /// Wall time up to this checkpoint, added up over restarts.
  double seconds = 0;
  std::vector<StoredProbe> probes{};
  /// What the user put into `Model::identity`. Version 1 has none, but mixes it into `job`.
  std::optional<Settings> identity{};
  /// These are empty unless the ledger is that of a run of few solves.
  std::vector<Stage> stages{};
  /// The calls that it took to make the model, if they count against a budget.
  std::uint64_t calls_made = 0;
  SampleLog samples{};
  std::optional<AnalysisRecord> analysis{};
  bool nests_scrambles = true;

  RunOrigin origin() const {
    return analysis ? analysis->origin : RunOrigin{true, job.contains("variance")};
  }
  /// The options, with those entries of the identity whose names no option has.
  Settings job_with_identity() const;
  /// The samples, with the names that the job gives its variables and outputs.
  Samples named_samples() const;
};

/// A file from a later release: not damaged, so not to be replaced by an older checkpoint.
class NewerFormatError : public InputError {
 public:
  using InputError::InputError;
};

/// The bytes of the file.
std::string encode_record(const RunRecord& record);

/// Throws InputError, naming the file, unless all of it is as it was written.
RunRecord read_record(const std::string& path);

}  // namespace mobiq
