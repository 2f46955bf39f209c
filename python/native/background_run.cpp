#include "background_run.hpp"

#include <thread>
#include <utility>

#include "cli/settings/inputs.hpp"
#include "cli/terminal/progress.hpp"
#include "core/stopwatch.hpp"
#include "driver/run_job.hpp"
#include "driver/run_options.hpp"
#include "store/json.hpp"

namespace mobiq::python {
namespace {

/// With the checkpoint after it, Ctrl-C then takes under a second.
constexpr double usual_stop_grace = 0.4;

}  // namespace

struct BackgroundRun::Shared {
  std::shared_ptr<CallQueue> calls = std::make_shared<CallQueue>();
  std::atomic<bool> interrupt = false;
  std::atomic<unsigned> threads = 0;
  std::mutex mutex;
  std::string text;

  void write(const std::string& more) {
    const std::lock_guard lock(mutex);
    text += more;
  }

  static report::Run carry_out(const std::shared_ptr<Shared>& self, RunRequest request);
};

report::Run BackgroundRun::Shared::carry_out(const std::shared_ptr<Shared>& self,
                                             RunRequest request) {
  const Stopwatch clock;
  const auto team = request.team ? std::move(request.team) : std::make_shared<Team>();
  catalogue::Host host{
      .task = static_cast<unsigned>(team->rank()),
      .tasks = static_cast<unsigned>(team->size()),
      .interrupt = &self->interrupt,
      .on_notice = [self](const std::string& notice) { self->write("mobiq: " + notice + "\n"); }};
  if (request.function_takes_arrays)
    host.function = self->calls->function(*request.function_takes_arrays);
  Settings settings;
  const std::string shared = from_first_rank(*team, [&] {
    settings = request.resumes ? cli::settings_of_resumed_run(request.arguments)
                               : cli::settings_of_run(request.arguments);
    catalogue::complete_model_settings(settings, host);
    return json_text(settings);
  });
  if (team->rank() > 0) settings = settings_from_json(shared);
  Options options;
  Model model;
  together(*team, [&] {
    options = options_from_settings(settings);
    model = catalogue::model_from_settings(settings, options, host);
  });
  self->threads = options.threads;
  // Nobody waits for a lone process that is interrupted in its set-up, so it must touch no file.
  if (self->interrupt && team->size() == 1) throw SystemError("the run was interrupted");
  options.team = team;
  options.interrupt = &self->interrupt;
  options.stop_grace = options.stop_grace.value_or(usual_stop_grace);
  if (options.time_limit > 0)
    options.time_limit = std::max(options.time_limit - clock.seconds(), 1e-9);
  cli::ProgressDisplay display(SettingsReader(settings), "points",
                               [&](const std::string& more) { self->write(more); });
  options.on_progress = [&](const Progress& progress) { display.show(progress); };
  options.on_message = [&](const std::string& message) { display.tell(message); };
  RunRecord record;
  Result result = run_job(model, options, &record);
  if (team->rank() > 0) return {"this run", settings, {}, std::move(result)};
  record.result = std::move(result);
  return report::run_of(options.output.empty() ? "this run" : options.output, std::move(record));
}

BackgroundRun::BackgroundRun(RunRequest request) : shared_(std::make_shared<Shared>()) {
  std::packaged_task task(&Shared::carry_out);
  outcome_ = task.get_future();
  // A second Ctrl-C does not wait for it, so it owns all that it uses.
  std::thread([task = std::move(task), shared = shared_, request = std::move(request)]() mutable {
    task(shared, std::move(request));
    shared->calls->close();
  }).detach();
}

BackgroundRun::~BackgroundRun() {
  interrupt();
  calls().close();
}

CallQueue& BackgroundRun::calls() const { return *shared_->calls; }

unsigned BackgroundRun::threads() const { return shared_->threads; }

std::string BackgroundRun::take_text() {
  const std::lock_guard lock(shared_->mutex);
  return std::exchange(shared_->text, {});
}

void BackgroundRun::interrupt() { shared_->interrupt = true; }

bool BackgroundRun::wait(double seconds) const {
  return !outcome_.valid() ||
         outcome_.wait_for(std::chrono::duration<double>(seconds)) == std::future_status::ready;
}

report::Run BackgroundRun::outcome() { return outcome_.get(); }

}  // namespace mobiq::python
