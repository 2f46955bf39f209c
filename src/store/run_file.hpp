#pragma once

#include "store/durable_file.hpp"
#include "store/file_lock.hpp"
#include "store/records/run_record.hpp"

namespace mobiq {

/// A checkpoint as read from disk.
struct LoadedRun {
  RunRecord record;
  /// If the last checkpoint was unreadable and the record is from PATH.prev, this says why.
  std::optional<std::string> fallback;
};

/// The last good checkpoint of the run at `path`. Throws InputError if there is none.
LoadedRun load_run(const std::string& path);

/// Writes one run's checkpoints to PATH, and keeps the one before in PATH.prev. It locks the path
/// against other jobs while it lives.
class RunFile {
 public:
  /// Throws InputError if the path cannot be written, or another job is using it.
  explicit RunFile(const std::string& path);

  /// Whether the file is there.
  bool exists() const;
  /// Whether PATH or PATH.prev is there.
  bool can_resume() const;
  /// Loads the last good checkpoint, and makes later saves continue its run. Without this call they
  /// replace it.
  LoadedRun resume();
  void save(const RunRecord& record);
  /// Copies the last good checkpoint to where no later one replaces it, and returns that path.
  std::string set_aside() const;

 private:
  /// What is at the path now.
  enum class Occupant { another_run, damaged_file, this_run };

  std::string path_;
  FileLock lock_;
  Occupant occupant_ = Occupant::another_run;
};

}  // namespace mobiq
