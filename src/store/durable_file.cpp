#include "store/durable_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <random>

#include "core/require.hpp"

namespace mobiq {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view temporary_mark = ".partial-";

/// A temporary name that is unique across nodes, so that even jobs without locks never share one.
std::string temporary_beside(const std::string& path) {
  std::random_device random;
  return concat(path, temporary_mark, random(), random());
}

fs::path folder_of(const std::string& path) { return fs::absolute(path).parent_path(); }

/// Returns 0 or an errno.
int write_synced(const std::string& path, std::string_view bytes) {
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) return errno;
  int error = 0;
  while (!bytes.empty() && error == 0) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) bytes.remove_prefix(written);
    if (written < 0 && errno != EINTR) error = errno;
  }
  if (error == 0 && fsync(descriptor) != 0 && errno != EINVAL) error = errno;
  if (close(descriptor) != 0 && error == 0) error = errno;
  return error;
}

/// Makes the file at `path` the backup. With a hard link, `path` is never missing. Where there are
/// no links it is missing for a moment, in which the backup serves.
void keep_as(const std::string& path, const std::string& backup) {
  const std::string temporary = temporary_beside(path);
  if (link(path.c_str(), temporary.c_str()) != 0) {
    if (errno != ENOSPC && errno != EDQUOT) rename(path.c_str(), backup.c_str());
    return;
  }
  rename(temporary.c_str(), backup.c_str());
  // Still there if the backup was a link to the same file already.
  unlink(temporary.c_str());
}

}  // namespace

void remove_temporaries(const std::string& path) {
  const std::string prefix = concat(fs::path(path).filename().string(), temporary_mark);
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(folder_of(path), ignored)) {
    const std::string name = entry.path().filename();
    if (name.starts_with(prefix) &&
        name.find_first_not_of("0123456789", prefix.size()) == std::string::npos) {
      fs::remove(entry, ignored);
    }
  }
}

void replace_file(const std::string& path, std::string_view bytes,
                  const std::optional<std::string>& backup) {
  const std::string temporary = temporary_beside(path);
  int error = write_synced(temporary, bytes);
  if (struct stat old{}; stat(path.c_str(), &old) == 0)
    chmod(temporary.c_str(), old.st_mode & 0777);
  if (error == 0 && backup) keep_as(path, *backup);
  if (error == 0 && rename(temporary.c_str(), path.c_str()) != 0) error = errno;
  if (error != 0) {
    unlink(temporary.c_str());
    throw SystemError(concat("cannot write ", in_quotes(path), ": ", std::strerror(error),
                             "; check the disk's free space and your quota"));
  }
  const int folder = open(folder_of(path).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder >= 0) {
    fsync(folder);
    close(folder);
  }
}

std::string link_target(const std::string& path) {
  constexpr int max_links = 40;
  fs::path target = path;
  std::error_code error;
  for (int links = 0; links < max_links && fs::is_symlink(target, error); ++links)
    target = target.parent_path() / fs::read_symlink(target, error);
  return target;
}

std::string writable_path(const std::string& path) {
  std::error_code error;
  std::string target = link_target(path);
  require(!target.empty() && (!fs::exists(target, error) || fs::is_regular_file(target, error)),
          "cannot write ", in_quotes(path), ": it is not a regular file; choose another --output");
  const std::string probe = temporary_beside(target);
  const int problem = write_synced(probe, "");
  unlink(probe.c_str());
  const std::string message =
      concat("cannot write ", in_quotes(path), ": ", std::strerror(problem));
  if (problem == ENOSPC || problem == EDQUOT) throw SystemError(message + "; free some space");
  require(problem == 0, message,
          "; choose an --output in a folder that exists and that you may write to");
  return target;
}

}  // namespace mobiq
