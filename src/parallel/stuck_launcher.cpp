#include "parallel/stuck_launcher.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>

#include "core/text.hpp"

namespace mobiq {
namespace {

/// $1 is mpirun, and $2 the tenths of a second that it gets. Its children are its ranks and its
/// connections to other hosts; once those are gone, it may still end by itself with the right code.
constexpr const char* ending_script = R"(
gone_within() { i=0; while [ $i -lt $2 ]; do kill -0 $1 || exit; sleep 0.1; i=$((i + 1)); done; }
gone_within $1 $2
kill -KILL $(cat /proc/$1/task/*/children)
gone_within $1 3
kill -KILL $1
)";
constexpr double seconds_for_killing = 0.4;

/// The nearest ancestor that is an mpirun, or 0. A few scripts may stand between.
pid_t own_mpirun() {
  constexpr int most_scripts = 4;
  constexpr std::array names{"mpirun", "mpiexec", "orterun", "prterun"};
  pid_t process = getppid();
  for (int depth = 0; depth <= most_scripts && process > 1; ++depth) {
    std::string line;
    std::getline(std::ifstream(concat("/proc/", process, "/stat")), line);
    // It reads "PID (NAME) STATE PARENT ...".
    const std::string_view name = std::string_view(line).substr(line.find('(') + 1);
    if (std::ranges::any_of(names, [&](const char* start) { return name.starts_with(start); }))
      return process;
    const auto fields = split_list(line.substr(line.rfind(')') + 1), " ", 3);
    process = fields.size() < 2 ? 0 : static_cast<pid_t>(parse_count(fields[1]).value_or(0));
  }
  return 0;
}

}  // namespace

void end_stuck_mpirun_after(double seconds) {
  const pid_t mpirun = own_mpirun();
  if (mpirun == 0) return;
  const long tenths = std::lround(10 * std::max(seconds - seconds_for_killing, 0.1));
  std::array<std::string, 7> texts{"sh",           "-c",           ending_script,       "sh",
                                   concat(mpirun), concat(tenths), "PATH=/usr/bin:/bin"};
  std::array<char*, 7> words{};
  std::transform(texts.begin(), texts.end() - 1, words.begin(),
                 [](auto& text) { return text.data(); });
  const std::array<char*, 2> environment{texts.back().data()};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
  // mpirun kills the process groups of its ranks.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  pid_t ignored = 0;
  posix_spawn(&ignored, "/bin/sh", &actions, &attributes, words.data(), environment.data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
}

}  // namespace mobiq
