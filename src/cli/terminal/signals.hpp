// What USR1, TERM and INT do to `run` and `resume`.
#pragma once

#include <atomic>

namespace mobiq::cli {

/// Set by a signal, once they are caught.
const std::atomic<bool>& interrupt_flag();
void catch_signals();

/// Reading the input and building the model do not look at the flag, and may take long or wait for
/// a pipe. They leave nothing to save, so from now on a signal ends the process, unless that
/// work is over within a moment.
void watch_preparation(int rank, bool as_json);
/// Pass false while the work in hand looks at the flag itself.
void set_preparing(bool preparing);

}  // namespace mobiq::cli
