#pragma once

#include "store/durable_file.hpp"
#include "store/run_record.hpp"

namespace mobiq {

struct LoadedRun {
  RunRecord record;
  /// Set if the record is the one before the last, from PATH.prev: it says why.
  std::optional<std::string> fallback;
};

/// The last good checkpoint of the run at `path`. Throws InputError if there is none.
LoadedRun load_run(const std::string& path);

/// The right to write one run's checkpoints to PATH, keeping the one before in PATH.prev.
class RunFile {
 public:
  /// Throws InputError if the path cannot be written, or another job is using it.
  explicit RunFile(const std::string& path);

  /// Whether the file is there.
  bool exists() const;
  /// Whether it or its predecessor is.
  bool can_resume() const;
  /// Makes the checkpoints that follow continue this run; otherwise they replace it.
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
