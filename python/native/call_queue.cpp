#include "call_queue.hpp"

#include <algorithm>

#include "mobiq/core/error.hpp"

namespace mobiq::python {

KeptNodes::KeptNodes(const Nodes& nodes)
    : owner(nodes.keep()),
      data(nodes[0].data()),
      size(nodes.size()),
      columns(nodes.columns()),
      stride(nodes.stride()) {
  if (owner) return;
  const auto copy = std::make_shared<double[]>(size * columns);
  for (std::size_t j = 0; j < columns; ++j) std::ranges::copy(nodes[j], copy.get() + j * size);
  owner = copy;
  data = copy.get();
  stride = size;
}

catalogue::HostFunction CallQueue::function(bool takes_arrays) {
  const auto queue = shared_from_this();
  const auto inspect = [queue](const std::vector<double>& point, std::optional<double> level) {
    return queue->carry_out({KeptNodes({point.data(), 1, point.size(), 1}), level, {}, {}})
        ->outputs;
  };
  const auto make_evaluator = [queue](const std::vector<std::string>& outputs,
                                      std::optional<double> level) -> BatchFunction {
    return [=](Nodes nodes, Values values) {
      queue->carry_out({KeptNodes(nodes), level, values, outputs});
    };
  };
  return {inspect, make_evaluator, takes_arrays};
}

std::shared_ptr<Call> CallQueue::carry_out(Call wanted) {
  auto call = std::make_shared<Call>(std::move(wanted));
  std::unique_lock lock(mutex_);
  waiting_.push_back(call);
  posted_.notify_one();
  finished_.wait(lock, [&] { return call->is_over || is_closed_; });
  // A ModelError would be stored as a node at which the model fails.
  if (!call->is_over) throw SystemError("the run was stopped during a call of the function");
  if (call->failure) call->failure->raise();
  return call;
}

std::shared_ptr<Call> CallQueue::take(double seconds) {
  std::unique_lock lock(mutex_);
  posted_.wait_for(lock, std::chrono::duration<double>(seconds),
                   [&] { return !waiting_.empty() || is_closed_; });
  if (waiting_.empty() || is_closed_) return nullptr;
  auto call = std::move(waiting_.front());
  waiting_.pop_front();
  return call;
}

void CallQueue::answer(Call& call, const std::function<void()>& write) {
  const std::lock_guard lock(mutex_);
  if (!is_closed_ && !call.is_over) write();
}

void CallQueue::finish(Call& call) {
  answer(call, [&] { call.is_over = true; });
  finished_.notify_all();
}

void CallQueue::close() {
  const std::lock_guard lock(mutex_);
  is_closed_ = true;
  posted_.notify_all();
  finished_.notify_all();
}

bool CallQueue::is_closed() {
  const std::lock_guard lock(mutex_);
  return is_closed_;
}

}  // namespace mobiq::python
