#include "store/file_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <condition_variable>
#include <csignal>
#include <cstring>
#include <fstream>
#include <random>

#include "core/host.hpp"
#include "core/require.hpp"
#include "core/stopwatch.hpp"
#include "store/durable_file.hpp"

namespace mobiq {
namespace {

/// A holder that shows no sign of life for several beats is dead.
constexpr auto beat_interval = std::chrono::seconds(1);
constexpr double lock_patience = 4;

bool is_same_file(int descriptor, const std::string& path) {
  struct stat held {};
  struct stat named {};
  return fstat(descriptor, &held) == 0 && stat(path.c_str(), &named) == 0 &&
         held.st_ino == named.st_ino;
}

/// The file is opened anew, since NFS shows another node's changes only then.
std::string first_line_of(const std::string& path) {
  std::string line;
  std::getline(std::ifstream(path), line);
  return line;
}

bool may_be_alive(const std::string& holder) {
  const std::vector<std::string> words = split_list(holder, " ");
  const auto process = words.size() < 2 ? std::nullopt : parse_count(words[0]);
  if (!process) return false;
  return words[1] != host_name() || kill(static_cast<pid_t>(*process), 0) == 0 || errno != ESRCH;
}

}  // namespace

FileLock::FileLock(const std::string& path)
    : path_(path),
      lock_path_(path + ".lock"),
      claim_(concat(getpid(), " ", host_name(), " ", std::random_device()(), " ")) {
  const std::string first_seen = first_line_of(lock_path_);
  for (const Stopwatch clock;; std::this_thread::sleep_for(std::chrono::milliseconds(20))) {
    const bool is_last_try = clock.seconds() > lock_patience;
    if (try_to_take(first_seen, is_last_try)) break;
    close(descriptor_);
    require(!is_last_try, in_quotes(path),
            " is in use by another job; wait for that to end, or choose another --output");
  }
  show_life(0);
  remove_temporaries(path);
  heartbeat_ = std::jthread([this](const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any never;
    for (std::uint64_t beat = 1;; ++beat) {
      never.wait_for(lock, stop, beat_interval, [] { return false; });
      if (stop.stop_requested() || is_taken_over()) return;
      show_life(beat);
    }
  });
}

bool FileLock::try_to_take(const std::string& first_seen, bool is_last_try) {
  descriptor_ = open(lock_path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  require(descriptor_ >= 0, "cannot write ", in_quotes(lock_path_), ": ", std::strerror(errno),
          "; choose another --output");
  if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && (errno == EWOULDBLOCK || errno == EINTR))
    return false;
  // The last holder may have removed the file between our opening and locking it.
  if (!is_same_file(descriptor_, lock_path_)) return false;
  const std::string holder = first_line_of(lock_path_);
  return !may_be_alive(holder) || (is_last_try && holder == first_seen);
}

/// A full disk may refuse this, which the next checkpoint will report.
void FileLock::show_life(std::uint64_t beat) const {
  // NFS passes it on when the file is closed.
  std::fstream(lock_path_, std::ios::in | std::ios::out) << concat(claim_, beat, "\n");
}

bool FileLock::is_taken_over() const {
  const std::string holder = first_line_of(lock_path_);
  return !holder.starts_with(claim_) && may_be_alive(holder);
}

void FileLock::check() const {
  if (!is_taken_over()) return;
  throw SystemError(concat(in_quotes(path_),
                           " has been taken over by another job, so this one stops; let that one "
                           "finish, or choose another --output"));
}

FileLock::~FileLock() {
  heartbeat_ = {};
  if (!is_taken_over()) unlink(lock_path_.c_str());
  close(descriptor_);
}

}  // namespace mobiq
