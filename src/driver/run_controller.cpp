#include "driver/run_controller.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <utility>

#include "catalogue/solver_files.hpp"
#include "core/digest.hpp"
#include "core/require.hpp"
#include "driver/build_info.hpp"
#include "driver/resuming.hpp"
#include "methods/budget.hpp"
#include "methods/few_solves/few_solves.hpp"
#include "planning/planner.hpp"
#include "problem/variables/variables.hpp"
#include "store/json.hpp"

namespace mobiq {
namespace {

// A run stops ahead of its time limit T by min(share T, most) + saves × (the last save's time).
/// The share and its cap, in seconds, leave time for the calls of the model that are under way.
constexpr double stop_margin_share = 0.1;
constexpr double most_stop_margin = 10;
/// A launcher takes some seconds more to end a job that has lost a rank.
constexpr double abort_margin_share = 0.2, most_abort_margin = 5;
/// Stopping saves up to twice, and a periodic save may have just begun.
constexpr double saves_while_stopping = 3;
/// mpirun kills a second after it passes on TERM, so a stopping run waits only this many seconds
/// for slow calls before its first checkpoint.
constexpr double wait_before_first_save = 0.2;
/// A run that chooses its method saves after each call that takes this many seconds, while the
/// model's threads go on. If a save takes longer than a call, it gets at most this share of the
/// time.
constexpr double costly_call = 1e-3, most_share_for_saving = 0.25;

/// A budget pays for no call twice. So the user's own model is called for a check only if there is
/// a sign that it has changed.
bool may_repeat_calls(const Problem& problem, const Settings& before, const RunRecord& now) {
  const ModelOrigin origin = origin_of_model(now);
  const auto files = [](const Settings& job) {
    return SettingsReader(job).texts(catalogue::solver_files_key);
  };
  return problem.budget == 0 || origin == ModelOrigin::built_in ||
         origin == ModelOrigin::vouched_for || files(before) != files(now.job);
}

std::uint64_t stored_points(const Ledger& ledger) {
  std::uint64_t points = 0;
  for (const auto& [segment, entry] : ledger) points += entry.points();
  return points;
}

}  // namespace

RunController::RunController(const Problem& problem, const Options& options,
                             Coordinator& coordinator, const Stopwatch& clock)
    : side_work_(coordinator),
      helpers_(problem, side_work_,
               std::size_t{options.threads} * (options.team ? options.team->size() : 1),
               [this] { attend_during_fit(); }),
      problem_(problem),
      options_(options),
      coordinator_(coordinator),
      clock_(clock),
      notes_(problem.notes) {
  problem_.helpers = &helpers_;
}

Result RunController::run(const StoredJob& job, RunRecord* kept) {
  open(job);
  keeps_record_ = file_ || kept != nullptr || problem_.analysis == AnalysisKind::after_run;
  variable_lines_ = describe_variables(problem_);
  std::ranges::copy(problem_.model_notes, std::back_inserter(variable_lines_));
  // They come before any call, so that a wrong parameter costs none.
  for (const std::string& line : variable_lines_) tell(line);
  try {
    try {
      compute();
    } catch (const OtherArithmetic& finding) {
      start_again(finding);
      compute();
    }
    save();
  } catch (const Interruption&) {
    wind_down(Status::interrupted);
  } catch (...) {
    if (auditing_ && record_.result.usage.checkpoints == 0) {
      // The file may hold a finished result, which a model that has changed or fails must not mar.
      coordinator_.halt();
      throw;
    }
    Failure failure = Failure::current();
    record_.result.warnings.push_back(failure.message);
    try {
      wind_down(Status::failed);
      if (file_)
        failure.message += concat(". The work so far is saved in ", in_quotes(options_.output));
    } catch (const SystemError&) {
      failure.message +=
          concat(". The last checkpoint in ", in_quotes(options_.output), " is whole");
    }
    failure.raise();
  }
  Result result = record_.result;
  result.warnings.insert(result.warnings.end(), notes_.begin(), notes_.end());
  if (kept) *kept = std::move(record_);
  return result;
}

void RunController::open(const StoredJob& job) {
  if (!options_.output.empty()) {
    file_.emplace(options_.output);
    require(options_.if_exists != IfExists::refuse || !file_->exists(), in_quotes(options_.output),
            " exists; add --resume to go on with it or --overwrite to replace it, or choose "
            "another --output");
  }
  const bool resumes = file_ && options_.if_exists == IfExists::resume && file_->can_resume();
  if (resumes) {
    LoadedRun loaded = file_->resume();
    if (loaded.fallback) note(*loaded.fallback);
    check_same_problem(loaded.record, job, options_.output);
    may_call_ = !only_adds_statistics(loaded.record, job.options);
    record_ = std::move(loaded.record);
    problem_.nests_scrambles = record_.nests_scrambles;
    earlier_seconds_ = record_.seconds;
    pilot_ = {record_.result.pilot_evaluations, record_.pilot_model_calls};
    tell(concat("resuming ", in_quotes(options_.output), " after ", record_.result.evaluations,
                " evaluations"));
  } else if (file_ && options_.if_exists == IfExists::resume) {
    tell(concat(in_quotes(options_.output), " does not exist yet; starting a new run"));
  }
  // Estimates are made anew from the ledger: the old ones may be for another confidence.
  clear_estimates();
  const Settings before = std::exchange(record_.job, job.options);
  record_.identity = job.identity;
  record_.build = build_info();
  record_.result.status = Status::running;
  record_.result.confidence = problem_.confidence;
  record_.result.usage = {};
  record_.result.usage.ranks = options_.team ? options_.team->size() : 1;
  record_.result.usage.threads = options_.threads;
  record_.samples.dim = problem_.dim;
  record_.samples.outputs = problem_.model_outputs();
  if (!resumes && problem_.chooses_method) record_.calls_made = problem_.calls_made;
  if (problem_.analysis != AnalysisKind::none && !record_.analysis)
    record_.analysis = {problem_.origin, {}, SettingsReader(before).count("budget").value_or(0)};
  if (!resumes) return save();
  audit_.emplace(problem_, record_, options_.output,
                 may_call_ && may_repeat_calls(problem_, before, record_),
                 std::bind_front(&RunController::compute_for_audit, this));
}

void RunController::clear_estimates() {
  static_cast<Snapshot&>(record_.result) = {};
  record_.result.history.clear();
  record_.result.levels.clear();
  record_.result.fields.clear();
  record_.result.warnings.clear();
  for (const auto& name : problem_.outputs)
    record_.result.outputs.push_back({name, std::nan(""), {}, {}, {}});
}

void RunController::compute() {
  if (record_.analysis) {
    analyse(*record_.analysis);
  } else {
    compute_means(problem_);
  }
  if (const auto caveat = audit_ ? audit_->caveat(record_.result) : std::nullopt)
    record_.result.warnings.push_back(*caveat);
}

void RunController::compute_means(const Problem& problem) {
  Result& result = record_.result;
  PilotCost spent{record_.calls_made, record_.calls_made};
  const bool is_fresh = !result.plan && record_.ledger.empty();
  const bool has_few_solves =
      !record_.stages.empty() || (is_fresh && starts_with_few_solves(problem));
  if (has_few_solves && finishes_with_few_solves(problem, spent)) return;
  if (!result.plan) make_and_save_plan(problem, spent);
  announce_plan();
  run_method(sized_for_run(problem, pilot_.evaluations, record_.ledger), *result.plan, pilot_,
             *this, result);
}

bool RunController::finishes_with_few_solves(const Problem& problem, PilotCost& spent) {
  Result& result = record_.result;
  pilot_ = spent;
  if (!run_few_solves(problem, record_.stages, *this, spent, result)) {
    clear_estimates();
    result.plan.reset();
    result.plan_summary.clear();
    return false;
  }
  announce_plan();
  if (!record_.analysis) note_unused_calls(spent.evaluations - record_.calls_made);
  return true;
}

void RunController::note_unused_calls(std::uint64_t used) {
  const std::uint64_t stored = stored_points(record_.ledger);
  if (stored <= used) return;
  note(concat("this mobiq chooses other nodes than the one that wrote ", in_quotes(options_.output),
              ", so ", stored - used, " stored calls were of no use, and are not counted"));
}

FollowedRun RunController::run_to_follow(AnalysisRecord& analysis) {
  if (analysis.stages.empty()) {
    if (analysis.followed_budget == 0) analysis.followed_budget = problem_.budget;
    analysis.followed_rel_tol = problem_.rel_tol;
    analysis.followed_abs_tol = problem_.abs_tol;
  }
  Problem problem = problem_;
  problem.budget = analysis.followed_budget;
  problem.rel_tol = analysis.followed_rel_tol;
  problem.abs_tol = analysis.followed_abs_tol;
  Result& result = record_.result;
  if (!analysis.followed_summary.empty()) result.plan_summary = analysis.followed_summary;
  compute_means(problem);
  analysis.followed_summary = result.plan_summary;
  FollowedRun followed{
      result, kept_calls(problem_, std::exchange(schemes_, {}), record_.ledger, record_.samples),
      problem.budget};
  result.status = Status::running;
  return followed;
}

void RunController::analyse(AnalysisRecord& analysis) {
  Result& result = record_.result;
  std::optional<FollowedRun> followed;
  PilotCost spent{record_.calls_made, record_.calls_made};
  if (analysis.origin.has_ordinary_run) {
    followed = run_to_follow(analysis);
    spent = {result.evaluations, result.model_calls};
  } else {
    pilot_ = spent;
  }
  run_analysis(problem_, std::move(followed), may_call_, analysis.stages, *this, spent, result);
  announce_plan();
  note_unused_calls(spent.evaluations - pilot_.evaluations);
}

void RunController::make_and_save_plan(const Problem& problem, PilotCost spent) {
  Result& result = record_.result;
  const Problem sized = sized_for_pilot(problem, spent.evaluations);
  pilot_ = {};
  is_planning_ = true;
  result.plan = make_plan(sized, *this, pilot_);
  is_planning_ = false;
  result.plan_summary = describe_plan(*result.plan, sized);
  for (std::string& line : describe_method(sized, *result.plan))
    result.plan_summary.push_back(std::move(line));
  pilot_.evaluations += spent.evaluations;
  pilot_.model_calls += spent.model_calls;
  const std::uint64_t stored = record_.calls_made + stored_points(record_.ledger);
  if (audit_ && stored > pilot_.evaluations) {
    tell(concat("the pilot now takes other samples, so ", stored - pilot_.evaluations,
                " stored evaluations were of no use to it"));
    // They were paid for all the same.
    if (problem_.budget > 0) pilot_ = {stored, pilot_.model_calls + stored - pilot_.evaluations};
  }
  // The plan stands for the pilot from here on.
  record_.ledger.clear();
  record_.probes.clear();
  record_.stages.clear();
  schemes_.clear();
  audit_.reset();
  if (pilot_.evaluations > 0) save();
}

void RunController::start_again(const OtherArithmetic& finding) {
  note(concat(in_quotes(options_.output), " was computed with other arithmetic than this mobiq's: ",
              finding.cause, ". Its sums are being computed again",
              record_.result.plan ? ", by the stored plan" : "", "; the old ones are in ",
              in_quotes(file_->set_aside())));
  audit_.reset();
  auditing_ = false;
  record_.ledger.clear();
  record_.probes.clear();
  record_.samples.rows.clear();
  clear_estimates();
  save();
}

void RunController::compute_for_audit(const TaskSet& task_set, const std::vector<Piece>& pieces,
                                      const Audit::OnTally& on_tally) {
  Progress progress{task_set.label, 0, 0, 0, {}};
  for (const Piece& piece : pieces) progress.total += piece.end - piece.begin;
  const auto on_done = [&](const Report::Done& done) {
    std::size_t position = 0;
    on_tally(done.piece, read_tally(done.result, position));
    progress.done += done.piece.end - done.piece.begin;
  };
  side_work_.compute(json_text(task_set), pieces, on_done, [&] {
    note_silent_ranks();
    progress.seconds = clock_.seconds();
    if (options_.on_progress) options_.on_progress(progress);
    if (progress.done == progress.total || !must_stop()) return;
    if (record_.result.usage.checkpoints == 0) save();
    throw Interruption{};
  });
}

std::uint64_t RunController::stream_of(const SamplingScheme& scheme) const {
  return digest(json_text(scheme)) | 1;
}

std::vector<Piece> RunController::missing_pieces(const TaskSet& task_set) {
  std::vector<Piece> pieces;
  segments_.clear();
  roles_.clear();
  for (const auto& [scheme, segment] : task_set.tasks) {
    const double cost = node_cost(problem_, task_set.schemes[scheme].level) / node_cost(problem_);
    const auto entry = record_.ledger.find(segment);
    const auto missing =
        entry == record_.ledger.end() ? Entry{}.missing(segment) : entry->second.missing(segment);
    for (const auto& [begin, end] : missing) pieces.push_back({segments_.size(), begin, end, cost});
    segments_.push_back(segment);
    if (problem_.analysis == AnalysisKind::after_run)
      schemes_.try_emplace(segment.stream, task_set.schemes[scheme]);
    roles_.push_back(task_set.schemes[scheme].is_chosen() ? SampleRole::chosen
                     : is_planning_                       ? SampleRole::pilot
                                                          : SampleRole::random);
  }
  return pieces;
}

void RunController::complete(const TaskSet& task_set, const std::function<bool()>& on_segment) {
  if (audit_) {
    auditing_ = true;
    audit_->check(task_set);
    auditing_ = false;
  }
  std::vector<Piece> pieces = missing_pieces(task_set);
  if (pieces.empty()) return;
  if (file_) probe_picker_ = ProbePicker(problem_, task_set, record_.probes, pieces);
  Progress progress{task_set.label, 0, 0, 0, {}};
  for (const Segment& segment : segments_) progress.total += segment.end - segment.begin;
  progress.done = progress.total;
  double work = 0, work_done = 0;
  for (const Piece& piece : pieces) {
    progress.done -= piece.end - piece.begin;
    work += piece.work();
  }
  // A resumed run's new budget must be on file before a kill can leave the old one there.
  if (record_.result.usage.checkpoints == 0) save();
  if (must_stop()) throw Interruption{};
  const Stopwatch task_clock;
  coordinator_.start(json_text(task_set), pieces);
  while (!coordinator_.finished()) {
    const Arrivals arrivals = poll();
    progress.done += arrivals.points;
    work_done += arrivals.work;
    if (std::exchange(segment_completed_, false) && on_segment()) mark_progress();
    // In this order, since a signal to the whole job may also kill a model's own processes.
    if (!coordinator_.finished() && must_stop()) throw Interruption{};
    if (coordinator_.failure()) coordinator_.failure()->raise();
    const bool can_spare = coordinator_.finished() || last_save_seconds_ <= call_seconds_ ||
                           last_save_seconds_ <= most_share_for_saving * since_save_.seconds();
    if (unsaved_progress_ || (unsaved_costly_calls_ && can_spare) ||
        since_save_.seconds() >= options_.checkpoint_every)
      save();
    if (!options_.on_progress) continue;
    progress.seconds = clock_.seconds();
    if (work_done > 0)
      progress.seconds_left = task_clock.seconds() * std::max(work / work_done - 1, 0.0);
    options_.on_progress(progress);
  }
}

RunController::Arrivals RunController::poll() {
  Arrivals arrivals;
  coordinator_.poll([&](const Report::Done& done) {
    if (side_work_.has_coordinator()) return;
    const Segment& segment = segments_[done.piece.task];
    Entry& entry = record_.ledger[segment];
    std::size_t position = 0;
    const Tally tally = read_tally(done.result, position);
    entry.add(done.piece.begin, done.piece.end, tally);
    if (keeps_record_) keep_samples(done.piece.task, std::span(done.result).subspan(position));
    call_seconds_ = tally.seconds / std::max(static_cast<double>(tally.model_calls), 1.0);
    if (problem_.chooses_method && call_seconds_ >= costly_call) unsaved_costly_calls_ = true;
    probe_picker_.notice(done.piece, tally, record_.probes);
    entry.seconds = earlier_seconds_ + clock_.seconds();
    arrivals.points += done.piece.end - done.piece.begin;
    arrivals.work += done.piece.work();
    if (!is_complete(record_.ledger, segment)) return;
    segment_completed_ = true;
    if (!problem_.fields.empty()) fold_fields(record_.ledger, segment);
  });
  note_silent_ranks();
  return arrivals;
}

void RunController::note_silent_ranks() {
  for (const std::string& notice : coordinator_.take_notices()) note(notice);
}

void RunController::keep_samples(std::size_t task, std::span<const std::uint64_t> words) {
  if (words.empty() || samples_are_full_) return;
  SampleLog& log = record_.samples;
  samples_are_full_ = log.rows.size() * (log.dim + log.outputs) > max_sample_numbers;
  if (samples_are_full_) {
    note(concat("the file has room for only about ", log.rows.size(),
                " samples; later calls are not kept"));
    return;
  }
  std::vector<double> numbers;
  for (const std::uint64_t word : words) numbers.push_back(std::bit_cast<double>(word));
  log.add(roles_[task], segments_[task], numbers);
}

bool RunController::is_signalled() const {
  return coordinator_.signalled() || (options_.interrupt && *options_.interrupt);
}

void RunController::attend_during_fit() {
  note_silent_ranks();
  if (is_signalled()) throw Interruption{};
}

bool RunController::must_stop() const {
  if (is_signalled()) return true;
  double margin = std::min(stop_margin_share * options_.time_limit, most_stop_margin) +
                  saves_while_stopping * last_save_seconds_;
  if (coordinator_.may_have_lost_a_rank())
    margin += std::min(abort_margin_share * options_.time_limit, most_abort_margin);
  return options_.time_limit > 0 && clock_.seconds() > options_.time_limit - margin;
}

void RunController::wind_down(Status status) {
  record_.result.status = status;
  coordinator_.halt();
  const Stopwatch waited;
  const auto gather_for = [&](double seconds) {
    std::uint64_t points = 0;
    while (!coordinator_.finished() && waited.seconds() < seconds) points += poll().points;
    return points;
  };
  double grace = options_.stop_grace.value_or(HUGE_VAL);
  if (options_.stop_grace && options_.time_limit > 0) {
    grace = std::min(grace, (options_.time_limit - clock_.seconds()) / 3);
  }
  gather_for(std::min(grace, wait_before_first_save));
  save();
  if (gather_for(grace) > 0) save();
}

void RunController::save() {
  Result& result = record_.result;
  result.pilot_evaluations = pilot_.evaluations;
  record_.pilot_model_calls = pilot_.model_calls;
  record_.seconds = earlier_seconds_ + clock_.seconds();
  if (result.status == Status::running || result.status == Status::interrupted ||
      result.status == Status::failed) {
    // Count what is saved, not only what the latest estimate is made of.
    result.evaluations = result.plan ? pilot_.evaluations : record_.calls_made;
    result.model_calls = result.plan ? pilot_.model_calls : record_.calls_made;
    for (const auto& [segment, entry] : record_.ledger) {
      result.evaluations += entry.points();
      result.model_calls += entry.tally.model_calls;
    }
    if (!result.plan) result.pilot_evaluations = result.evaluations;
  }
  // A method counts only the time up to its last call, and fits may follow.
  result.seconds = record_.seconds;
  result.usage.seconds = clock_.seconds();
  result.usage.busy_seconds = coordinator_.traffic().busy_seconds - side_work_.busy_seconds();
  result.usage.messages = coordinator_.traffic().messages;
  result.usage.bytes = coordinator_.traffic().bytes;
  const Stopwatch writing;
  if (file_) {
    file_->save(record_);
    last_save_seconds_ = writing.seconds();
    ++result.usage.checkpoints;
    result.usage.checkpoint_seconds += last_save_seconds_;
  }
  since_save_.restart();
  unsaved_progress_ = unsaved_costly_calls_ = false;
}

void RunController::announce_plan() {
  std::vector<std::string>& lines = record_.result.plan_summary;
  std::erase_if(lines,
                [&](const auto& line) { return std::ranges::count(variable_lines_, line) > 0; });
  for (const std::string& line : lines) {
    if (announced_.insert(line).second) tell(line);
  }
  lines.insert(lines.begin(), variable_lines_.begin(), variable_lines_.end());
}

void RunController::tell(const std::string& message) const {
  if (options_.on_message) options_.on_message(message);
}

void RunController::note(const std::string& message) {
  tell(message);
  notes_.push_back(message);
}

}  // namespace mobiq
