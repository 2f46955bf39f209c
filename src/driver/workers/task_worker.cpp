#include "driver/workers/task_worker.hpp"

#include <bit>
#include <utility>

#include "core/stopwatch.hpp"
#include "driver/workers/part_worker.hpp"
#include "sampling/sampler.hpp"
#include "store/json.hpp"

namespace mobiq {
namespace {

class TaskWorker final : public Worker {
 public:
  explicit TaskWorker(std::shared_ptr<const Problem> problem) : problem_(std::move(problem)) {}

  void begin_task_set(const std::string& description) override {
    sampler_.reset();
    if (is_shared_work(description)) {
      if (!parts_) parts_.emplace(*problem_);
      return parts_->begin(description);
    }
    parts_.reset();
    task_set_ = task_set_from_json(description);
  }

  void add(std::uint64_t task, std::uint64_t first, std::size_t count) override {
    if (parts_) {
      part_ = parts_->compute(task);
      return;
    }
    const auto& [scheme, segment] = task_set_.tasks[task];
    if (!sampler_ || scheme != scheme_)
      sampler_.emplace(*problem_, task_set_.schemes[scheme], evaluators_);
    scheme_ = scheme;
    const Stopwatch clock;
    sampler_->add(segment, first, count, tally_);
    tally_.seconds += clock.seconds();
  }

  std::vector<std::uint64_t> take() override {
    if (parts_) return std::move(part_);
    std::vector<std::uint64_t> words;
    const Tally tally = std::exchange(tally_, {});
    append_words(tally, words);
    for (const double number : tally.samples) words.push_back(std::bit_cast<std::uint64_t>(number));
    return words;
  }

 private:
  std::shared_ptr<const Problem> problem_;
  Evaluators evaluators_;
  TaskSet task_set_;
  std::size_t scheme_ = 0;
  std::optional<Sampler> sampler_;
  Tally tally_;
  /// This is there while the task set is shared work.
  std::optional<PartWorker> parts_;
  Packed part_;
};

}  // namespace

BatchLimits batch_limits(const Problem& problem) {
  if (problem.fixed_batch > 0) return {problem.fixed_batch, problem.fixed_batch};
  const std::size_t largest = batch_capacity(problem);
  return {std::bit_floor(std::clamp<std::size_t>(problem.min_batch, 1, largest)), largest};
}

WorkerSetup worker_setup(std::shared_ptr<const Problem> problem, const Options& options) {
  WorkerSetup setup;
  setup.threads = options.threads;
  setup.batch = batch_limits(*problem);
  setup.abandon_threads = options.stop_grace.has_value();
  setup.rank_timeout = options.rank_timeout;
  setup.make_worker = [problem = std::move(problem)] {
    return std::make_unique<TaskWorker>(problem);
  };
  return setup;
}

}  // namespace mobiq
