#include "parallel/coordinator.hpp"

#include <mutex>
#include <numeric>
#include <set>
#include <utility>

#include "support/checks.hpp"

#include "parallel/simulated_ranks.hpp"

namespace mobiq {
namespace {

/// A rank that is a thread of the test.
class MailTeam final : public Team {
 public:
  struct Post {
    std::mutex mutex;
    std::vector<std::deque<Message>> boxes;
    /// This rank neither sends nor receives, as if it were stopped.
    std::atomic<int> frozen = -1;
  };

  MailTeam(Post& post, int rank) : post_(post), rank_(rank) {}

  int rank() const override { return rank_; }
  int size() const override { return static_cast<int>(post_.boxes.size()); }
  void send(int to, const Message& message) override {
    wait_while_frozen();
    const std::lock_guard lock(post_.mutex);
    post_.boxes[to].emplace_back(message).rank = rank_;
  }
  std::optional<Message> receive() override {
    wait_while_frozen();
    const std::lock_guard lock(post_.mutex);
    auto& box = post_.boxes[rank_];
    if (box.empty()) return std::nullopt;
    Message message = std::move(box.front());
    box.pop_front();
    return message;
  }

 private:
  void wait_while_frozen() const {
    while (post_.frozen == rank_) std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }

  Post& post_;
  int rank_;
};

/// Its result is the indices that it was given, each added to the number that names the task set.
class ListingWorker final : public Worker {
 public:
  explicit ListingWorker(std::function<void()> on_batch) : on_batch_(std::move(on_batch)) {}

  void begin_task_set(const std::string& description) override {
    offset_ = std::stoul(description);
  }
  void add(std::uint64_t /*task*/, std::uint64_t first, std::size_t count) override {
    on_batch_();
    for (std::size_t i = 0; i < count; ++i) list_.push_back(offset_ + first + i);
  }
  std::vector<std::uint64_t> take() override { return std::exchange(list_, {}); }

 private:
  std::function<void()> on_batch_;
  std::uint64_t offset_ = 0;
  std::vector<std::uint64_t> list_;
};

/// Four ranks, of which rank r has r + 1 threads.
class Cluster {
 public:
  static constexpr int ranks = 4;

  explicit Cluster(std::function<void(int rank)> on_batch, double rank_timeout = 60)
      : on_batch_(std::move(on_batch)), rank_timeout_(rank_timeout) {
    post_.boxes.resize(ranks);
    coordinator.emplace(first_, setup(0), 0.01);
    for (int rank = 1; rank < ranks; ++rank) {
      followers_.emplace_back([this, rank] {
        MailTeam team(post_, rank);
        EXPECT_EQ(follow(team, setup(rank), rank == 2 ? &interrupt : nullptr), "outcome");
      });
    }
  }
  ~Cluster() {
    coordinator->dismiss("outcome", 60);
    for (std::thread& follower : followers_) follower.join();
    for (const auto& box : post_.boxes) EXPECT_TRUE(box.empty());
    coordinator.reset();
  }

  void start(std::uint64_t offset, const std::vector<Piece>& pieces) {
    offset_ = offset;
    reported.clear();
    coordinator->start(std::to_string(offset), pieces);
  }

  void poll_until(const std::function<bool()>& condition) {
    for (const Stopwatch clock; !condition();) {
      ASSERT_LT(clock.seconds(), 60) << "it never happened";
      coordinator->poll([&](const Report::Done& done) {
        std::vector<std::uint64_t> expected(done.piece.end - done.piece.begin);
        std::iota(expected.begin(), expected.end(), offset_ + done.piece.begin);
        EXPECT_EQ(done.result, expected);
        for (auto i = done.piece.begin; i < done.piece.end; ++i)
          EXPECT_TRUE(reported.emplace(done.piece.task, i).second) << i << " came twice";
      });
    }
  }
  void freeze(int rank) { post_.frozen = rank; }
  void finish() {
    poll_until([&] { return coordinator->finished(); });
  }

  std::optional<Coordinator> coordinator;
  std::atomic<bool> interrupt = false;
  /// Task and index.
  std::set<std::pair<std::uint64_t, std::uint64_t>> reported;

 private:
  WorkerSetup setup(int rank) {
    const auto on_batch = [this, rank] { on_batch_(rank); };
    return {[=] { return std::make_unique<ListingWorker>(on_batch); },
            static_cast<unsigned>(rank + 1), BatchLimits{4, 32}, false, rank_timeout_};
  }

  std::function<void(int)> on_batch_;
  double rank_timeout_;
  MailTeam::Post post_;
  MailTeam first_{post_, 0};
  std::vector<std::thread> followers_;
  std::uint64_t offset_ = 0;
};

void sleep_ms(int count) { std::this_thread::sleep_for(std::chrono::milliseconds(count)); }

const std::vector<Piece> endless{{0, 0, std::uint64_t{1} << 60}};

TEST(Coordinator, EveryIndexIsComputedOnceThoughSomeBatchesOverrun) {
  std::atomic<int> batches = 0;
  Cluster cluster([&](int /*rank*/) { sleep_ms(++batches % 37 == 0 ? 30 : 0); });
  constexpr std::uint64_t far = std::uint64_t{1} << 62;
  const std::vector<Piece> pieces{
      {0, 0, 1}, {0, 3, 5001}, {1, 7, 9, 100}, {2, 1, 700, 0.25}, {3, far - 999, far}};
  decltype(cluster.reported) expected;
  for (const Piece& piece : pieces) {
    for (auto i = piece.begin; i < piece.end; ++i) expected.emplace(piece.task, i);
  }
  for (const std::uint64_t task_set : {0, 10, 20}) {
    cluster.start(task_set, pieces);
    cluster.finish();
    EXPECT_EQ(cluster.reported, expected);
  }
}

TEST(Coordinator, AStuckRankHoldsUpOnlyItsOwnBatch) {
  std::atomic<bool> released = false;
  Cluster cluster([&](int rank) {
    while (rank == 0 && !released) sleep_ms(1);
  });
  cluster.start(0, {{0, 0, 1000}});
  cluster.poll_until([&] { return cluster.reported.size() == 996; });
  released = true;
  cluster.finish();
  EXPECT_EQ(cluster.reported.size(), 1000);
}

TEST(Coordinator, OthersTakeOverFromASilentRankWhoseLateReportsCountForNothing) {
  std::atomic<int> batches_of_last = 0;
  Cluster cluster(
      [&](int rank) {
        batches_of_last += rank == 3 ? 1 : 0;
        sleep_ms(2);
      },
      0.5);
  cluster.start(0, {{0, 0, 20000}});
  cluster.poll_until([&] { return batches_of_last > 4; });
  cluster.freeze(3);
  cluster.finish();
  EXPECT_EQ(cluster.reported.size(), 20000);
  EXPECT_TRUE(cluster.coordinator->take_notices().at(0).starts_with("no word from rank 3 on "));
  cluster.start(7, {{0, 0, 20000}});
  cluster.freeze(-1);
  batches_of_last = 0;
  cluster.finish();
  EXPECT_EQ(cluster.reported.size(), 20000);
  EXPECT_GT(batches_of_last, 20);
  EXPECT_TRUE(cluster.coordinator->take_notices().at(0).ends_with("answers again"));
}

TEST(Coordinator, ALongSolveIsNoSilence) {
  Cluster cluster([&](int /*rank*/) { sleep_ms(1500); }, 0.5);
  cluster.poll_until([&] { return cluster.coordinator->traffic().messages >= 3; });
  cluster.start(0, {{0, 0, 40}});
  cluster.finish();
  EXPECT_TRUE(cluster.coordinator->take_notices().empty());
}

TEST(Coordinator, AFailureOnAnyRankArrivesAndTheRestCanBeHalted) {
  for (int failing = 0; failing < Cluster::ranks; ++failing) {
    Cluster cluster([&](int rank) {
      if (rank == failing) throw std::runtime_error("no convergence");
      sleep_ms(1);
    });
    cluster.start(0, endless);
    const auto& failure = cluster.coordinator->failure();
    cluster.poll_until([&] { return failure.has_value(); });
    cluster.coordinator->halt();
    cluster.finish();
    EXPECT_TRUE(test::throws_with<ModelError>([&] { failure.value_or(Failure{}).raise(); },
                                              "no convergence"));
  }
}

TEST(Coordinator, OneRanksInterruptArrivesAndAHaltLosesNoBatch) {
  std::atomic<std::size_t> batches = 0;
  Cluster cluster([&](int /*rank*/) {
    sleep_ms(25);
    ++batches;
  });
  cluster.start(0, endless);
  cluster.poll_until([&] { return batches > 20; });
  EXPECT_FALSE(cluster.coordinator->signalled());
  cluster.interrupt = true;
  cluster.poll_until([&] { return cluster.coordinator->signalled(); });
  cluster.coordinator->halt();
  cluster.finish();
  // Batches this slow stay at their smallest.
  EXPECT_EQ(cluster.reported.size(), 4 * batches);
}

TEST(Coordinator, ASmallJobDoesNotGoToEveryOneOfManyRanks) {
  constexpr int ranks = 20'000;
  test::SimulatedRanks team(ranks, 0, 0);
  const Traffic traffic = test::traffic_of_doubling(team, 1 << 17);
  // Each rank greets rank 0.
  EXPECT_LT(traffic.messages, ranks + 5000U);
  EXPECT_GT(traffic.busy_seconds, 0.99 * 16 * (1 << 17) * test::simulated_seconds_per_index);
}

}  // namespace
}  // namespace mobiq
