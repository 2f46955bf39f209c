// Every MPI call of the project.
#include "mobiq/parallel/mpi.hpp"

#include <array>
#include <climits>
#include <cstdio>
#include <cstring>
#include <list>
#include <map>
#include <thread>
#include <utility>

#include "core/stopwatch.hpp"
#include "mobiq/core/error.hpp"
#include "parallel/launch.hpp"
#include "parallel/work.hpp"

namespace mobiq {
namespace {

constexpr double long_set_up_seconds = 60;

/// No rank can be told anything once MPI fails, so this one ends the job.
void check(int code) {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(code, text.data(), &length);
  std::fprintf(stderr, "mobiq: error: MPI failed: %s; resume from the last checkpoint\n",
               text.data());
  MPI_Abort(MPI_COMM_WORLD, 1);
}

bool mpi_is_running() {
  int started = 0, stopped = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&stopped);
  return started != 0 && stopped == 0;
}

bool is_complete(MPI_Request& request) {
  int flag = 0;
  check(MPI_Test(&request, &flag, MPI_STATUS_IGNORE));
  return flag != 0;
}

int message_length(std::size_t size) {
  if (size > INT_MAX) check(MPI_ERR_COUNT);
  return static_cast<int>(size);
}

/// A team on its own duplicate of an MPI communicator.
class MpiTeam final : public Team {
 public:
  explicit MpiTeam(MPI_Comm communicator) {
    check(MPI_Comm_dup(communicator, &communicator_));
    check(MPI_Comm_set_errhandler(communicator_, MPI_ERRORS_RETURN));
    check(MPI_Comm_rank(communicator_, &rank_));
    check(MPI_Comm_size(communicator_, &size_));
  }
  MpiTeam(const MpiTeam&) = delete;
  MpiTeam& operator=(const MpiTeam&) = delete;
  ~MpiTeam() override {
    if (mpi_is_running() && !is_abandoned_) MPI_Comm_free(&communicator_);
    if (!is_abandoned_) return;
    // MPI may still use the buffers of messages that are under way.
    static auto& unfinished = *std::make_unique<std::list<Transfer>>().release();
    unfinished.splice(unfinished.end(), outgoing_);
    for (auto& [rank, transfers] : incoming_) unfinished.splice(unfinished.end(), transfers);
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }

  /// On the wire: the kind, the length of the text, the text, the words.
  void send(int to, const Message& message) override {
    Transfer& out = outgoing_.emplace_back();
    out.words = {message.kind, message.text.size()};
    out.words.resize(2 + (message.text.size() + 7) / 8);
    std::memcpy(out.words.data() + 2, message.text.data(), message.text.size());
    out.words.insert(out.words.end(), message.words.begin(), message.words.end());
    check(MPI_Isend(out.words.data(), message_length(out.words.size()), MPI_UINT64_T, to, 0,
                    communicator_, &out.request));
  }

  /// A long message needs its sender until it has arrived, so even that is not waited for.
  std::optional<Message> receive() override {
    release_sent();
    if (auto message = take_arrived()) return message;
    int flag = 0;
    MPI_Status status;
    // A probe may only move a message to where the next probe finds it.
    check(MPI_Iprobe(MPI_ANY_SOURCE, 0, communicator_, &flag, &status));
    if (flag == 0) check(MPI_Iprobe(MPI_ANY_SOURCE, 0, communicator_, &flag, &status));
    if (flag == 0) return std::nullopt;
    int count = 0;
    check(MPI_Get_count(&status, MPI_UINT64_T, &count));
    Transfer& in = incoming_[status.MPI_SOURCE].emplace_back();
    in.words.resize(count);
    check(MPI_Irecv(in.words.data(), count, MPI_UINT64_T, status.MPI_SOURCE, 0, communicator_,
                    &in.request));
    return take_arrived();
  }

  void flush() override {
    for (Transfer& out : outgoing_) check(MPI_Wait(&out.request, MPI_STATUS_IGNORE));
    outgoing_.clear();
  }

  void abandon() override { is_abandoned_ = true; }
  bool is_abandoned() const override { return is_abandoned_; }

  std::string broadcast(const std::string& text, int root) override {
    require_all_ranks();
    std::uint64_t size = text.size();
    check(MPI_Bcast(&size, 1, MPI_UINT64_T, root, communicator_));
    std::string result = rank_ == root ? text : std::string(size, '\0');
    check(MPI_Bcast(result.data(), message_length(size), MPI_CHAR, root, communicator_));
    return result;
  }

  int minimum(int value) override {
    require_all_ranks();
    // Ranks wait here while one reads a file or tries the model, and MPI_Allreduce would spin.
    MPI_Request request = MPI_REQUEST_NULL;
    check(MPI_Iallreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_MIN, communicator_, &request));
    bool has_told = rank_ > 0;
    for (const Stopwatch clock; !is_complete(request);) {
      std::this_thread::sleep_for(std::chrono::duration<double>(nap_seconds(clock.seconds())));
      if (clock.seconds() < long_set_up_seconds || std::exchange(has_told, true)) continue;
      std::fputs("mobiq: warning: still waiting for some rank to finish its set-up\n", stderr);
    }
    return value;
  }

 private:
  /// A message whose buffer must live until it has been sent or received.
  struct Transfer {
    std::vector<std::uint64_t> words;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void require_all_ranks() const {
    if (is_abandoned_)
      throw SystemError("a rank fell silent in an earlier run, so this team can start no other");
  }

  /// One that is stuck goes to the back, so that it holds up no other.
  void release_sent() {
    while (!outgoing_.empty() && is_complete(outgoing_.front().request)) outgoing_.pop_front();
    if (!outgoing_.empty()) outgoing_.splice(outgoing_.end(), outgoing_, outgoing_.begin());
  }

  std::optional<Message> take_arrived() {
    for (auto& [rank, transfers] : incoming_) {
      if (!is_complete(transfers.front().request)) continue;
      const std::vector<std::uint64_t>& words = transfers.front().words;
      const std::uint64_t* text = words.data() + 2;
      Message message{words[0],
                      {text + (words[1] + 7) / 8, words.data() + words.size()},
                      {reinterpret_cast<const char*>(text), words[1]},
                      rank};
      transfers.pop_front();
      if (transfers.empty()) incoming_.erase(message.rank);
      return message;
    }
    return std::nullopt;
  }

  MPI_Comm communicator_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
  std::list<Transfer> outgoing_;
  /// For each rank that has any, in the order of sending.
  std::map<int, std::list<Transfer>> incoming_;
  bool is_abandoned_ = false;
};

}  // namespace

std::shared_ptr<Team> mpi_team(MPI_Comm communicator) {
  if (!mpi_is_running() || communicator == MPI_COMM_NULL) {
    throw InputError(
        "mpi_team needs MPI_Init to have been called, and a communicator with this rank in it");
  }
  return std::make_shared<MpiTeam>(communicator);
}

std::shared_ptr<Team> start_mpi() {
  int provided = 0;
  check(MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided));
  return mpi_team(MPI_COMM_WORLD);
}

void stop_mpi() {
  if (mpi_is_running()) MPI_Finalize();
}

void abort_mpi(int code) { MPI_Abort(MPI_COMM_WORLD, code); }

std::string mpi_version() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  const std::string version = text.data();
  return version.substr(0, version.find_first_of(",\n"));
}

}  // namespace mobiq
