#include "cli/terminal/signals.hpp"

#include <chrono>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <iostream>
#include <thread>

#include "cli/commands/commands.hpp"
#include "store/json.hpp"

namespace mobiq::cli {
namespace {

using namespace std::chrono_literals;

/// Most jobs are prepared within this time, and then stop in good order on all ranks.
constexpr auto preparation_grace = 1s;
/// The other ranks wait longer, so that the launcher ends them after rank 0 has explained.
constexpr auto grace_of_other_ranks = 3s;
constexpr auto watch_interval = 100ms;

std::atomic<bool> signalled = false, in_preparation = false;
std::atomic<int> last_signal = 0;

void die_of_ctrl_c() {
  std::signal(SIGINT, SIG_DFL);
  std::raise(SIGINT);
}

/// A further Ctrl-C ends a run that is somewhere it cannot stop, such as a lattice search. Not at
/// once, since one keystroke may arrive by several routes.
void on_signal(int signal) {
  static std::atomic<std::time_t> first = 0;
  const std::time_t now = std::time(nullptr);
  if (first == 0) first = now;
  last_signal = signal;
  signalled = true;
  if (signal == SIGINT && now - first >= 2) die_of_ctrl_c();
}

[[noreturn]] void abandon_preparation(bool as_json) {
  Result result;
  result.status = Status::interrupted;
  if (as_json) std::cout << json_text(result, ResultDetail::latest) + "\n" << std::flush;
  std::cerr << "mobiq: interrupted before the run began; give the same command again\n";
  if (last_signal == SIGINT) die_of_ctrl_c();
  std::_Exit(exit_interrupted);
}

}  // namespace

const std::atomic<bool>& interrupt_flag() { return signalled; }

void catch_signals() {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGUSR1, SIGTERM, SIGINT}) sigaction(signal, &action, nullptr);
  // A limit on the size of files is then an error that can be reported.
  std::signal(SIGXFSZ, SIG_IGN);
}

void watch_preparation(int rank, bool as_json) {
  in_preparation = true;
  std::thread([=] {
    for (auto waited = 0ms; waited < (rank == 0 ? preparation_grace : grace_of_other_ranks);) {
      std::this_thread::sleep_for(watch_interval);
      waited = signalled && in_preparation ? waited + watch_interval : 0ms;
    }
    abandon_preparation(as_json && rank == 0);
  }).detach();
}

void set_preparing(bool preparing) { in_preparation = preparing; }

}  // namespace mobiq::cli
