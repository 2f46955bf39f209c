// What USR1, TERM and INT do to `run` and `resume`.
#pragma once

#include <atomic>

namespace mobiq::cli {

/// Set by a signal, once they are caught.
const std::atomic<bool>& interrupt_flag();
void catch_signals();
/// A shell ends its script only if the program has died of the signal.
void die_if_ctrl_c();

}  // namespace mobiq::cli
