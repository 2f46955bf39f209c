#include "core/host.hpp"
#include "parallel/coordinator.hpp"

namespace mobiq {

std::string follow(Team& team, const WorkerSetup& setup, const std::atomic<bool>* interrupt) {
  ThreadPool pool(setup);
  team.send(0, {greeting_message, {setup.threads}, host_name()});
  Stopwatch quiet, since_word, since_heard;
  for (;;) {
    // With every thread at work, only a halt can come, and that can wait a little.
    const double wait = pool.outstanding() == setup.threads ? 0.02 : nap_seconds(quiet.seconds());
    for (const Report& report : pool.collect(wait)) {
      team.send(0, to_message(report));
      quiet.restart();
      since_word.restart();
    }
    if (pool.outstanding() > 0 &&
        since_word.seconds() > setup.rank_timeout / heartbeats_per_timeout) {
      team.send(0, {heartbeat_message});
      since_word.restart();
    }
    if (interrupt && *interrupt) {
      team.send(0, {signal_message});
      interrupt = nullptr;
    }
    while (auto message = team.receive()) {
      since_heard.restart();
      if (message->kind != heartbeat_message) quiet.restart();
      if (message->kind == task_set_message) pool.set_task_set(std::move(message->text));
      if (message->kind == assignment_message) pool.assign(to_assignment(*message));
      if (message->kind == halt_message) pool.halt();
      if (message->kind == dismissal_message) {
        team.send(0, {farewell_message});
        team.silence_of_first_rank = 0;
        team.flush();
        return message->text;
      }
    }
    if (team.rank() == 1) team.silence_of_first_rank = since_heard.seconds();
  }
}

}  // namespace mobiq
