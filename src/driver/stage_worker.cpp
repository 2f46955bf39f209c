#include "driver/stage_worker.hpp"

#include <bit>
#include <utility>

#include "core/stopwatch.hpp"
#include "estimation/json.hpp"
#include "estimation/sampler.hpp"

namespace mobiq {
namespace {

class StageWorker final : public Worker {
 public:
  explicit StageWorker(std::shared_ptr<const Problem> problem) : problem_(std::move(problem)) {}

  void begin_stage(const std::string& description) override {
    sampler_.reset();
    stage_ = stage_from_json(description);
  }

  void add(std::uint64_t task, std::uint64_t first, std::size_t count) override {
    const auto& [recipe, segment] = stage_.tasks[task];
    if (!sampler_ || recipe != recipe_)
      sampler_.emplace(*problem_, stage_.recipes[recipe], evaluators_);
    recipe_ = recipe;
    const Stopwatch clock;
    sampler_->add(segment, first, count, tally_);
    tally_.seconds += clock.seconds();
  }

  std::vector<std::uint64_t> take() override {
    std::vector<std::uint64_t> words;
    append_words(std::exchange(tally_, {}), words);
    return words;
  }

 private:
  std::shared_ptr<const Problem> problem_;
  Evaluators evaluators_;
  Stage stage_;
  std::size_t recipe_ = 0;
  std::optional<Sampler> sampler_;
  Tally tally_;
};

}  // namespace

BatchLimits batch_limits(const Problem& problem) {
  const std::size_t largest = batch_capacity(problem);
  return {std::bit_floor(std::clamp<std::size_t>(problem.min_batch, 1, largest)), largest};
}

Workshop stage_workshop(std::shared_ptr<const Problem> problem, const Options& options) {
  Workshop workshop;
  workshop.threads = options.threads;
  workshop.batch = batch_limits(*problem);
  workshop.abandon_threads = options.stop_grace.has_value();
  workshop.make_worker = [problem = std::move(problem)] {
    return std::make_unique<StageWorker>(problem);
  };
  return workshop;
}

}  // namespace mobiq
