#pragma once

#include <string>
#include <thread>

namespace mobiq {

/// Keeps other jobs from `path` while it lives, through PATH.lock, and clears away the temporary
/// files of jobs that were killed. Some cluster file systems have no locks, or only within a node.
/// So the lock file also names its holder, who changes it every second as a sign of life.
class FileLock {
 public:
  /// Waits a few seconds for a job that is ending, then throws InputError.
  explicit FileLock(const std::string& path);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

  /// Throws SystemError if another job has taken this one for dead, as it may while it is
  /// suspended.
  void check() const;

 private:
  bool try_to_take(const std::string& first_seen, bool is_last_try);
  bool is_taken_over() const;
  void show_life(std::uint64_t beat) const;

  std::string path_, lock_path_;
  /// This job's process, host and a random number.
  std::string claim_;
  int descriptor_ = -1;
  std::jthread heartbeat_;
};

}  // namespace mobiq
