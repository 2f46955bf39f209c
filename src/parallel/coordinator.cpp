#include "parallel/coordinator.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/text.hpp"

namespace mobiq {

Coordinator::Coordinator(Team& team, const WorkerSetup& setup, double longest_slice)
    : team_(team),
      pool_(setup),
      batch_(setup.batch),
      longest_slice_(longest_slice),
      ranks_(team.size()),
      roll_call_(team.size(), setup.rank_timeout) {
  add_rank(0, setup.threads);
}

void Coordinator::add_rank(int rank, unsigned threads) {
  ranks_[rank].slots.resize(threads);
  for (unsigned thread = 0; thread < threads; ++thread) idle_.emplace_back(rank, thread);
}

void Coordinator::send(int rank, const Message& message) {
  ++traffic_.messages;
  traffic_.bytes += message.bytes();
  team_.send(rank, message);
}

std::optional<Message> Coordinator::receive() {
  auto message = team_.receive();
  if (message) {
    ++traffic_.messages;
    traffic_.bytes += message->bytes();
    if (message->kind != heartbeat_message) quiet_.restart();
    if (message->kind == greeting_message) roll_call_.set_host(message->rank, message->text);
  }
  return message;
}

void Coordinator::start(std::string description, const std::vector<Piece>& pieces) {
  pool_.set_task_set(description);
  task_set_ = std::move(description);
  for (Rank& rank : ranks_) rank.knows_task_set = false;
  queue_.assign(pieces.begin(), pieces.end());
  queued_work_ = 0;
  for (const Piece& piece : pieces) queued_work_ += piece.work();
  task_set_work_ = queued_work_;
  hand_out();
}

void Coordinator::poll(const OnDone& on_done) {
  const double wait = team_.size() > 1 ? nap_seconds(quiet_.seconds()) : 0.02;
  for (const Report& report : pool_.collect(has_backlog_ ? 0 : wait)) accept(0, report, on_done);
  // A rank is idle from its report until the next hand-out, so that must not wait for thousands.
  constexpr int most_messages = 32;
  for (int count = 0; count < most_messages; ++count) {
    const auto message = receive();
    has_backlog_ = message.has_value();
    if (!message) break;
    if (roll_call_.hear(message->rank)) welcome_back(message->rank);
    if (message->kind == greeting_message)
      add_rank(message->rank, static_cast<unsigned>(message->words[0]));
    if (message->kind == report_message) accept(message->rank, to_report(*message), on_done);
    if (message->kind == signal_message) signalled_ = true;
  }
  write_off(roll_call_.newly_silent());
  if (team_.size() > 1 &&
      since_heartbeat_.seconds() > roll_call_.timeout() / heartbeats_per_timeout) {
    send(1, {heartbeat_message});
    since_heartbeat_.restart();
  }
  hand_out();
}

void Coordinator::requeue(const std::vector<Piece>& pieces) {
  for (auto piece = pieces.rbegin(); !halted_ && piece != pieces.rend(); ++piece) {
    queue_.push_front(*piece);
    queued_work_ += piece->work();
  }
}

void Coordinator::write_off(const std::vector<int>& silent) {
  if (silent.empty()) return;
  for (const int rank : silent) {
    for (Slot& slot : ranks_[rank].slots) {
      if (slot.pieces.empty()) continue;
      requeue(std::exchange(slot.pieces, {}));
      slot.is_written_off = true;
      --busy_;
    }
  }
  std::erase_if(idle_, [&](const auto& thread) { return roll_call_.is_silent(thread.first); });
  notices_.push_back(concat("no word from ", roll_call_.names_of(silent), " for ",
                            roll_call_.timeout(),
                            " s; the other ranks take over, which changes no result"));
}

void Coordinator::welcome_back(int rank) {
  const std::vector<Slot>& slots = ranks_[rank].slots;
  for (std::size_t thread = 0; thread < slots.size(); ++thread) {
    if (!slots[thread].is_written_off) idle_.emplace_back(rank, thread);
  }
  notices_.push_back(concat(roll_call_.names_of({rank}), " answers again"));
}

void Coordinator::accept(int rank, const Report& report, const OnDone& on_done) {
  idle_.emplace_back(rank, report.thread);
  if (std::exchange(ranks_[rank].slots[report.thread].is_written_off, false)) return;
  --busy_;
  roll_call_.expect(rank, -1);
  traffic_.busy_seconds += report.seconds;
  if (!failure_) failure_ = report.failure;
  requeue(report.undone);
  double work = 0;
  for (const Report::Done& done : report.done) {
    work += done.piece.work();
    on_done(done);
  }
  ranks_[rank].slots[report.thread] = {work, work / std::max(report.seconds, 1e-7)};
  constexpr double fading = 0.9;
  recent_work_ = fading * recent_work_ + work;
  recent_seconds_ = fading * recent_seconds_ + report.seconds;
}

/// A slice is long enough that a round trip costs little, and that rank 0 gets at most about 5,000
/// reports a second.
double Coordinator::slice_seconds() const {
  return std::min(std::max(0.2, 2e-4 * static_cast<double>(busy_ + idle_.size())), longest_slice_);
}

/// An assignment costs rank 0 a time c, so n of them end a task set of W seconds after n c + W / n.
/// Slices shorter than √(W c) only slow that down, and a small task set goes to few ranks.
double Coordinator::least_slice_seconds(double threads) const {
  constexpr double seconds_of_messages = 4e-5, seconds_per_byte = 1e-9;
  if (recent_work_ == 0) return 0;
  const double cost =
      seconds_of_messages + seconds_per_byte * static_cast<double>(task_set_.size());
  const double seconds = task_set_work_ * recent_seconds_ / recent_work_;
  return std::min({std::sqrt(seconds * cost), seconds_of_messages * threads, longest_slice_});
}

void Coordinator::hand_out() {
  // Ranks that have not yet said how many threads they have count as one.
  const auto threads = static_cast<double>(std::max(busy_ + idle_.size(), ranks_.size()));
  const double least_work = least_slice_seconds(threads) * recent_work_ / recent_seconds_;
  while (!failure_ && !queue_.empty() && !idle_.empty()) {
    const auto [rank, thread] = idle_.front();
    idle_.pop_front();
    Slot& slot = ranks_[rank].slots[thread];
    const double slice = slice_seconds();
    // A speed measured on a few points may be luck, so an assignment grows only so fast.
    const double trusted = std::min(slot.work_per_second * slice,
                                    std::max(4 * slot.work, slot.work_per_second * 1e-3));
    const double share = std::max(queued_work_ / (2 * threads), slot.work_per_second * 5e-4);
    Assignment assignment{
        thread, 2 * slice,
        take_pieces(threads > 1 ? std::max(std::min(trusted, share), least_work) : trusted)};
    slot.pieces = assignment.pieces;
    ++busy_;
    roll_call_.expect(rank, 1);
    if (rank == 0) {
      pool_.assign(std::move(assignment));
      continue;
    }
    if (!ranks_[rank].knows_task_set) send(rank, {task_set_message, {}, task_set_});
    ranks_[rank].knows_task_set = true;
    send(rank, to_message(assignment));
    quiet_.restart();
  }
}

std::vector<Piece> Coordinator::take_pieces(double work) {
  std::vector<Piece> pieces;
  do {
    Piece& next = queue_.front();
    Piece piece = next;
    if (next.work() > work) {
      auto count = static_cast<std::uint64_t>(work / next.cost);
      const std::uint64_t unit = count >= batch_.largest ? batch_.largest : batch_.smallest;
      count = std::max(count, unit);
      // Ending on a multiple keeps the batches that follow whole.
      piece.end = std::min(next.end, (next.begin + count) / unit * unit);
      work = 0;
    }
    next.begin = piece.end;
    if (next.begin == next.end) queue_.pop_front();
    work -= piece.work();
    queued_work_ -= piece.work();
    pieces.push_back(piece);
  } while (!queue_.empty() && work >= queue_.front().cost);
  return pieces;
}

void Coordinator::halt() {
  if (halted_) return;
  halted_ = true;
  queue_.clear();
  pool_.halt();
  for (int rank = 1; rank < team_.size(); ++rank) send(rank, {halt_message});
}

void Coordinator::dismiss(const std::string& outcome, double patience) {
  std::set<int> awaited, silent;
  for (int rank = 1; rank < team_.size(); ++rank) {
    send(rank, {dismissal_message, {}, outcome});
    (roll_call_.is_silent(rank) ? silent : awaited).insert(rank);
  }
  // Each rank's farewell is its last message, so none is left for a later run to find.
  for (Stopwatch since_word; !awaited.empty();) {
    if (const auto message = receive()) {
      since_word.restart();
      if (silent.erase(message->rank) > 0) awaited.insert(message->rank);
      if (message->kind == farewell_message) awaited.erase(message->rank);
      continue;
    }
    if (since_word.seconds() > patience) break;
    std::this_thread::sleep_for(std::chrono::duration<double>(nap_seconds(quiet_.seconds())));
  }
  if (awaited.empty() && silent.empty()) return team_.flush();
  team_.abandon();
  if (!awaited.empty()) {
    notices_.push_back(concat("no word from ",
                              roll_call_.names_of({awaited.begin(), awaited.end()}),
                              " at the end of the run"));
  }
}

}  // namespace mobiq
