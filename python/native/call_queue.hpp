// Hands the engine's calls of a function to Python's own threads. No thread of the engine runs
// Python or takes its lock, so none can deadlock on it, and Ctrl-C reaches the function itself.
#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>

#include "catalogue/catalogue.hpp"
#include "core/failure.hpp"

namespace mobiq::python {

/// Nodes that stay as they are, for as long as Python has an array on them.
struct KeptNodes {
  explicit KeptNodes(const Nodes& nodes);

  std::shared_ptr<const double[]> owner;
  const double* data;
  std::size_t size, columns, stride;
};

struct Call {
  /// Whoever serves the call takes them, so that the engine can use their memory again.
  std::optional<KeptNodes> nodes;
  std::optional<double> level;
  /// The call that inspects the function has no values, and its answer is the outputs' names.
  std::optional<Values> values;
  std::vector<std::string> outputs;
  std::optional<Failure> failure{};
  bool is_over = false;
};

class CallQueue : public std::enable_shared_from_this<CallQueue> {
 public:
  catalogue::HostFunction function(bool takes_arrays);

  /// Returns null if no call has come within so many seconds, or the queue is closed.
  std::shared_ptr<Call> take(double seconds);
  /// Runs `write` only if the engine still waits for the call.
  void answer(Call& call, const std::function<void()>& write);
  /// Lets the engine go on.
  void finish(Call& call);

  /// Fails all calls, also those under way and those to come.
  void close();
  bool is_closed();

 private:
  std::shared_ptr<Call> carry_out(Call wanted);

  std::mutex mutex_;
  std::condition_variable posted_, finished_;
  std::deque<std::shared_ptr<Call>> waiting_;
  bool is_closed_ = false;
};

}  // namespace mobiq::python
