#include "cli/terminal/watchdog.hpp"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <mutex>
#include <thread>
#include <utility>

#include "cli/commands/commands.hpp"
#include "cli/terminal/signals.hpp"
#include "core/text.hpp"
#include "parallel/stuck_launcher.hpp"
#include "store/json.hpp"

namespace mobiq::cli {
namespace {

/// Most jobs are prepared within so many seconds of a signal, and then stop in good order.
constexpr double preparation_grace = 1;
/// A run has this long to stop, besides its grace. It is Slurm's usual time from TERM to KILL.
constexpr double stopping_grace = 30;
/// The other ranks wait longer after a signal and at the limit, so that rank 0 explains.
constexpr double lag_after_signal = 2, lag_at_limit = 0.25;
/// The end is ahead of the limit by this share, and at most so many seconds, for the launcher.
constexpr double launcher_share = 0.03, most_for_launcher = 3;
/// A start and a checkpoint take time too, so a limit under the second is overrun by up to the
/// first.
constexpr double most_overrun = 2, least_strict_limit = 5;
/// MPI gets so long to shut down, and after an abort mpirun gets the second.
constexpr double leaving_grace = 10, launcher_grace = 5;
constexpr auto watch_interval = std::chrono::milliseconds(50);

struct Watched {
  Stopwatch clock{};
  Phase phase = Phase::preparing;
  Watch watch{};
  /// By `clock`.
  double limit_at = HUGE_VAL, deadline = HUGE_VAL, signalled_at = HUGE_VAL;
  bool has_other_ranks = false, has_warned = false;
  std::optional<int> exit_code{};
};

std::mutex watch_mutex;
Watched watched;

void end_launcher(const Watched& now) {
  // The launcher started about a second before this clock did.
  const double left = now.limit_at - 1 - now.clock.seconds();
  end_stuck_mpirun_after(std::clamp(left, 0.0, launcher_grace));
}

[[noreturn]] void abandon(const Watched& now, int task) {
  if (task == 0 && now.has_other_ranks) end_launcher(now);
  if (now.exit_code) std::_Exit(*now.exit_code);
  const std::string next =
      now.phase != Phase::running ? " before the run began; give the same command again"
      : now.watch.output.empty()
          ? " in a step that cannot stop; without --output there is nothing to resume"
          : " in a step that cannot stop; go on from the last checkpoint with: mobiq resume " +
                shell_word(now.watch.output);
  if (task == 0) {
    Result result;
    result.status = Status::interrupted;
    if (now.watch.as_json)
      std::cout << json_text(result, ResultDetail::latest) + "\n" << std::flush;
    std::cerr << concat("mobiq: interrupted", next, "\n");
  } else if (task == 1) {
    std::cerr << concat("mobiq: rank 0 is silent, so rank 1 has interrupted the job", next, "\n");
  }
  die_if_ctrl_c();
  std::_Exit(exit_interrupted);
}

/// Nobody can take over from rank 0, which is also silent during a long step of its own. So rank 1
/// only warns, and near the time limit leaves the launcher the time to end a stopped process.
bool first_rank_is_lost(double now) {
  constexpr double timeouts_before_warning = 4;
  const Watch& watch = watched.watch;
  const double silence = watch.team ? watch.team->silence_of_first_rank.load() : 0;
  if (silence > timeouts_before_warning * watch.rank_timeout &&
      !std::exchange(watched.has_warned, true)) {
    std::cerr << concat("mobiq: warning: no word from rank 0 on ", watched.watch.first_host,
                        " for ", std::lround(silence),
                        " s. Unless it is in a long step of its own, cancel the job and resume\n");
  }
  return silence > watch.rank_timeout && now > watched.limit_at - launcher_grace;
}

bool is_overdue(int task) {
  const double now = watched.clock.seconds();
  if (interrupt_flag()) watched.signalled_at = std::min(watched.signalled_at, now);
  if (watched.exit_code) return now > watched.deadline;
  if (watched.phase == Phase::printing) return false;
  const double grace = watched.phase == Phase::preparing
                           ? preparation_grace
                           : stopping_grace + watched.watch.stop_grace;
  return first_rank_is_lost(now) ||
         now > watched.signalled_at + grace + (task > 0 ? lag_after_signal : 0) ||
         now > watched.deadline + (task > 0 ? lag_at_limit : 0);
}

}  // namespace

void start_watchdog(int task, bool has_other_ranks) {
  watched.has_other_ranks = has_other_ranks;
  std::thread([=] {
    for (;;) {
      std::this_thread::sleep_for(watch_interval);
      const std::lock_guard lock(watch_mutex);
      if (is_overdue(task)) abandon(watched, task);
    }
  }).detach();
}

void enter(Phase phase) {
  const std::lock_guard lock(watch_mutex);
  if (phase != watched.phase) watched.signalled_at = HUGE_VAL;
  watched.phase = phase;
}

void set_watch(const Watch& watch) {
  const std::lock_guard lock(watch_mutex);
  watched.watch = watch;
  const double end =
      std::max(watch.limit - std::min(launcher_share * watch.limit, most_for_launcher),
               std::min(watch.limit + most_overrun, least_strict_limit));
  const double start = watch.limit > 0 ? watched.clock.seconds() - watch.elapsed : HUGE_VAL;
  watched.deadline = start + end;
  watched.limit_at = start + std::max(watch.limit, least_strict_limit);
}

void end_launcher_soon() {
  const std::lock_guard lock(watch_mutex);
  end_launcher(watched);
}

void leave_soon(int code) {
  const std::lock_guard lock(watch_mutex);
  const double now = watched.clock.seconds();
  watched.exit_code = code;
  // MPI must end after the team does.
  watched.watch.team.reset();
  watched.deadline = std::clamp(watched.deadline, now + preparation_grace, now + leaving_grace);
}

}  // namespace mobiq::cli
