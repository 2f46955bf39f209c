#include "cli/terminal/signals.hpp"

#include <csignal>
#include <ctime>

namespace mobiq::cli {
namespace {

std::atomic<bool> signalled = false;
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

void die_if_ctrl_c() {
  if (last_signal == SIGINT) die_of_ctrl_c();
}

}  // namespace mobiq::cli
