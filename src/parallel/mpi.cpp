// Every MPI call of the project.
#include "mobiq/parallel/mpi.hpp"

#include <array>
#include <climits>
#include <cstdio>
#include <cstring>
#include <list>

#include "mobiq/core/error.hpp"
#include "parallel/launch.hpp"

namespace mobiq {
namespace {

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
    if (mpi_is_running()) MPI_Comm_free(&communicator_);
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }

  /// On the wire: the kind, the length of the text, the text, the words.
  void send(int to, const Message& message) override {
    Outgoing& out = outgoing_.emplace_back();
    out.words = {message.kind, message.text.size()};
    out.words.resize(2 + (message.text.size() + 7) / 8);
    std::memcpy(out.words.data() + 2, message.text.data(), message.text.size());
    out.words.insert(out.words.end(), message.words.begin(), message.words.end());
    check(MPI_Isend(out.words.data(), message_length(out.words.size()), MPI_UINT64_T, to, 0,
                    communicator_, &out.request));
  }

  std::optional<Message> receive() override {
    int flag = 1;
    while (!outgoing_.empty() && flag != 0) {
      check(MPI_Test(&outgoing_.front().request, &flag, MPI_STATUS_IGNORE));
      if (flag != 0) outgoing_.pop_front();
    }
    MPI_Status status;
    // A probe may only move a message to where the next probe finds it.
    check(MPI_Iprobe(MPI_ANY_SOURCE, 0, communicator_, &flag, &status));
    if (flag == 0) check(MPI_Iprobe(MPI_ANY_SOURCE, 0, communicator_, &flag, &status));
    if (flag == 0) return std::nullopt;
    int count = 0;
    check(MPI_Get_count(&status, MPI_UINT64_T, &count));
    std::vector<std::uint64_t> words(count);
    check(MPI_Recv(words.data(), count, MPI_UINT64_T, status.MPI_SOURCE, 0, communicator_,
                   MPI_STATUS_IGNORE));
    const std::uint64_t* text = words.data() + 2;
    return Message{words[0],
                   {text + (words[1] + 7) / 8, text + count - 2},
                   {reinterpret_cast<const char*>(text), words[1]},
                   status.MPI_SOURCE};
  }

  void flush() override {
    for (Outgoing& out : outgoing_) check(MPI_Wait(&out.request, MPI_STATUS_IGNORE));
    outgoing_.clear();
  }

  std::string broadcast(const std::string& text, int root) override {
    std::uint64_t size = text.size();
    check(MPI_Bcast(&size, 1, MPI_UINT64_T, root, communicator_));
    std::string result = rank_ == root ? text : std::string(size, '\0');
    check(MPI_Bcast(result.data(), message_length(size), MPI_CHAR, root, communicator_));
    return result;
  }

  int minimum(int value) override {
    check(MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_MIN, communicator_));
    return value;
  }

 private:
  /// A message whose buffer must live until its send completes.
  struct Outgoing {
    std::vector<std::uint64_t> words;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  MPI_Comm communicator_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
  std::list<Outgoing> outgoing_;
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

std::string mpi_version() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  const std::string version = text.data();
  return version.substr(0, version.find_first_of(",\n"));
}

}  // namespace mobiq
