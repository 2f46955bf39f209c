#include <mutex>
#include <set>

#include "mobiq/mobiq.hpp"
#include "support/checks.hpp"
#include "support/scratch_folder.hpp"

namespace mobiq {
namespace {

/// Counts the calls of the model, which a file's own count could not be trusted to do. Those that
/// check the stored sums are at nodes that an earlier turn has had, and are counted apart.
class Restart : public testing::Test {
 protected:
  Restart() {
    options.dim = 3;
    options.points = 1 << 12;
    options.threads = 2;
    options.interrupt = &interrupt;
    whole = run();
    options.output = folder / "run.h5";
    options.if_exists = IfExists::resume;
    calls = 0;
    new_nodes.clear();
  }

  Result run() {
    interrupt = false;
    earlier_nodes.merge(new_nodes);
    new_nodes.clear();
    repeats = 0;
    return integrate(
        [&](std::span<const double> x) {
          const std::lock_guard lock(mutex);
          if (earlier_nodes.contains({x.begin(), x.end()})) {
            ++repeats;
          } else {
            if (++calls == stop_at) on_stop();
            new_nodes.emplace(x.begin(), x.end());
          }
          return std::exp(x[0] + x[1] / 4 + x[1] * x[2] / 9);
        },
        options);
  }

  test::ScratchFolder folder;
  Options options;
  Result whole;
  std::atomic<bool> interrupt = false;
  std::atomic<std::uint64_t> calls = 0;
  std::mutex mutex;
  std::set<std::vector<double>> earlier_nodes, new_nodes;
  std::uint64_t repeats = 0;
  std::uint64_t stop_at = 0;
  std::function<void()> on_stop;
};

TEST_F(Restart, InterruptionsInThePilotAndAfterRepeatOnlyProbes) {
  on_stop = [&] { interrupt = true; };
  Result result;
  int turns = 0;
  do {
    stop_at = calls + 1500;
    options.threads = 1 + ++turns % 3;
    result = run();
    ASSERT_EQ(result.model_calls, calls);
    // Eight, and one for each further stream of the pilot.
    ASSERT_LE(repeats, 64U);
  } while (result.status == Status::interrupted);
  EXPECT_GT(turns, 1);
  EXPECT_EQ(calls, whole.model_calls);
  EXPECT_EQ(result.outputs[0].replicates, whole.outputs[0].replicates);
}

TEST_F(Restart, ExtensionsRepeatOnlyProbes) {
  Result result = run();
  const std::vector<std::function<void()>> extensions{[&] { options.points *= 2; },
                                                      [&] { options.replicates = 19; },
                                                      [&] {
                                                        options.points *= 4;
                                                        options.rel_tol = 1e-15;
                                                      }};
  for (const auto& extend : extensions) {
    const std::uint64_t before = calls;
    extend();
    result = run();
    EXPECT_GT(calls, before);
    EXPECT_EQ(result.model_calls, calls);
    EXPECT_GT(repeats, 0U);
    EXPECT_LE(repeats, 8U);
  }
}

TEST_F(Restart, AModelThatFailsOnceLeavesNoTrace) {
  on_stop = [] { throw std::runtime_error("the licence server is down"); };
  stop_at = whole.model_calls / 2;
  EXPECT_TRUE(test::throws_with<ModelError>([&] { run(); }, "the licence server is down"));
  const Result failed = read_result(options.output);
  EXPECT_EQ(failed.status, Status::failed);
  const std::uint64_t before = calls;
  const Result result = run();
  const std::uint64_t all_calls = failed.model_calls + (calls - before) + repeats;
  EXPECT_GE(all_calls, whole.model_calls);
  EXPECT_LE(all_calls, whole.model_calls + 8);
  EXPECT_EQ(result.outputs[0].replicates, whole.outputs[0].replicates);
  EXPECT_EQ(result.warnings, whole.warnings);
}

TEST_F(Restart, AnOldFailureIsNotAWarningOfTheResumedRun) {
  on_stop = [] { throw std::runtime_error("the licence server is down"); };
  stop_at = 1;
  EXPECT_THROW(run(), ModelError);
  options.time_limit = 1e-9;
  EXPECT_EQ(run().warnings, std::vector<std::string>{});
}

}  // namespace
}  // namespace mobiq
