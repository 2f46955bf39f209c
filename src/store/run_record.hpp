// A run and its checkpoint as one HDF5 file; docs/file-format.md describes the layout.
#pragma once

#include "mobiq/core/error.hpp"
#include "mobiq/core/settings.hpp"
#include "mobiq/estimation/result.hpp"
#include "sums/ledger.hpp"

namespace mobiq {

inline constexpr std::uint64_t run_format_version = 2;

/// A few points of a segment. They are in the ledger too, but here their sums stand alone.
struct StoredProbe {
  /// Variables, and sums of fields, are folded to this many: number j is added to j % width.
  static constexpr std::size_t width = 16;

  Segment segment;
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  /// At `begin`.
  std::vector<double> node;
  Tally tally;
};

struct RunRecord {
  /// The options.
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

  /// The options, and the entries of the identity whose names are free.
  Settings job_with_identity() const;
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
