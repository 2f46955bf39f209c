#include "store/records/run_record.hpp"

#include <unistd.h>

#include <cerrno>
#include <cmath>
#include <cstring>
#include <filesystem>

#include "core/input/settings_reader.hpp"
#include "core/require.hpp"
#include "statistics/fields.hpp"
#include "store/hdf5.hpp"
#include "store/json.hpp"
#include "store/records/sample_arrays.hpp"

namespace mobiq {
namespace {

using Words = Array<std::uint64_t>;
using Doubles = Array<double>;

/// The history stores an output's method as its place in this list, which may only grow.
constexpr std::array<std::string_view, 11> method_names{"",
                                                        "lattice",
                                                        "lattice-with-surrogate",
                                                        "net",
                                                        "net-with-surrogate",
                                                        "sparse-grid",
                                                        "multilevel",
                                                        "surrogate",
                                                        "pick-freeze",
                                                        "importance-sampling",
                                                        "importance-sampling-with-surrogate"};

/// The history as arrays whose first index is the n.
struct HistoryArrays {
  Words points, evaluations, model_calls;
  Doubles seconds, weight_sum, estimate, std_error, interval, replicates, discretisation_error;
  Words method;
  Doubles grid_error;

  template <class Visit>
  void for_each(const Visit& visit, std::uint64_t version = run_format_version) {
    visit("history/points", points);
    visit("history/evaluations", evaluations);
    visit("history/model_calls", model_calls);
    visit("history/seconds", seconds);
    visit("history/weight_sum", weight_sum);
    visit("history/estimate", estimate);
    visit("history/std_error", std_error);
    visit("history/interval", interval);
    visit("history/replicates", replicates);
    visit("history/discretisation_error", discretisation_error);
    if (version < 3) return;
    visit("history/method", method);
    visit("history/grid_error", grid_error);
  }
};

void put_history(const Result& result, Hdf5Writer& file) {
  const std::uint64_t rows = result.history.size();
  const std::uint64_t outputs = result.outputs.size();
  HistoryArrays arrays;
  arrays.for_each([&](const char*, auto& array) { array.shape = {rows}; });
  arrays.estimate.shape = arrays.std_error.shape = arrays.discretisation_error.shape =
      arrays.method.shape = arrays.grid_error.shape = {rows, outputs};
  arrays.interval.shape = {rows, outputs, 2};
  // A run of few solves has 8 to 15 blocks, and its shorter rows end in NaN.
  std::uint64_t replicates = 0;
  for (const Snapshot& row : result.history) {
    for (const OutputEstimate& output : row.outputs)
      replicates = std::max<std::uint64_t>(replicates, output.replicates.size());
  }
  arrays.replicates.shape = {rows, outputs, replicates};
  const double none = std::nan("");
  for (const Snapshot& row : result.history) {
    arrays.points.values.push_back(row.points);
    arrays.evaluations.values.push_back(row.evaluations);
    arrays.model_calls.values.push_back(row.model_calls);
    arrays.seconds.values.push_back(row.seconds);
    arrays.weight_sum.values.push_back(row.weight_sum);
    for (const OutputEstimate& output : row.outputs) {
      arrays.estimate.values.push_back(output.estimate);
      arrays.std_error.values.push_back(output.std_error.value_or(none));
      arrays.discretisation_error.values.push_back(output.discretisation_error.value_or(none));
      arrays.method.values.push_back(std::ranges::find(method_names, output.method) -
                                     method_names.begin());
      arrays.grid_error.values.push_back(output.grid_error.value_or(none));
      for (const double end : output.interval.value_or(std::array{none, none}))
        arrays.interval.values.push_back(end);
      for (std::size_t r = 0; r < replicates; ++r)
        arrays.replicates.values.push_back(r < output.replicates.size() ? output.replicates[r]
                                                                        : none);
    }
  }
  arrays.for_each([&](const char* name, const auto& array) { file.put(name, array); });
}

HistoryArrays read_history(Hdf5Reader& file, std::uint64_t version) {
  HistoryArrays arrays;
  const auto read = [&]<class Number>(const char* name, Array<Number>& array) {
    if constexpr (std::is_same_v<Number, double>) {
      array = file.doubles(name);
    } else {
      array = file.words(name);
    }
  };
  arrays.for_each(read, version);
  // Earlier versions name no method.
  arrays.method.values.resize(arrays.estimate.values.size());
  arrays.grid_error.values.resize(arrays.estimate.values.size(), std::nan(""));
  return arrays;
}

std::vector<Snapshot> snapshots_of(const HistoryArrays& arrays, const Result& result) {
  std::vector<Snapshot> history;
  const std::size_t replicates = arrays.replicates.shape.at(2);
  for (std::size_t row = 0, at = 0; row < arrays.points.values.size(); ++row) {
    history.push_back({arrays.points.values[row],
                       arrays.evaluations.values.at(row),
                       arrays.model_calls.values.at(row),
                       arrays.seconds.values.at(row),
                       arrays.weight_sum.values.at(row),
                       {}});
    for (const OutputEstimate& latest : result.outputs) {
      OutputEstimate output{latest.name, arrays.estimate.values.at(at), {}, {}, {}};
      if (!std::isnan(arrays.std_error.values.at(at))) {
        output.std_error = arrays.std_error.values[at];
        output.interval = {arrays.interval.values.at(2 * at),
                           arrays.interval.values.at(2 * at + 1)};
      }
      if (!std::isnan(arrays.discretisation_error.values.at(at)))
        output.discretisation_error = arrays.discretisation_error.values[at];
      output.method = method_names.at(arrays.method.values[at]);
      if (!std::isnan(arrays.grid_error.values[at]))
        output.grid_error = arrays.grid_error.values[at];
      for (std::size_t r = 0; r < replicates; ++r)
        output.replicates.push_back(arrays.replicates.values.at(at * replicates + r));
      // A quantile has no replicates, but the single one of an unshifted rule stays.
      while (replicates > 1 && !output.replicates.empty() && std::isnan(output.replicates.back()))
        output.replicates.pop_back();
      history.back().outputs.push_back(std::move(output));
      ++at;
    }
  }
  return history;
}

void put_fields(const std::vector<FieldEstimate>& fields, Hdf5Writer& file) {
  for (const FieldEstimate& field : fields) {
    for (const auto& [name, values] : field_arrays) {
      file.put(concat("fields/", field.name, "/", name),
               Doubles{{field.shape.rbegin(), field.shape.rend()}, field.*values});
    }
    const auto& [dim, points, cells] = field.mesh;
    if (dim == 0) continue;
    file.put(concat("fields/", field.name, "/points"), Doubles{{points.size() / dim, dim}, points});
    file.put(concat("fields/", field.name, "/cells"),
             Words{{cells.size() / (dim + 1), dim + 1}, cells});
  }
}

void read_fields(Hdf5Reader& file, std::vector<FieldEstimate>& fields) {
  for (FieldEstimate& field : fields) {
    for (const auto& [name, values] : field_arrays)
      field.*values = file.doubles(concat("fields/", field.name, "/", name)).values;
    if (field.mesh.dim == 0) continue;
    field.mesh.points = file.doubles(concat("fields/", field.name, "/points")).values;
    field.mesh.cells = file.words(concat("fields/", field.name, "/cells")).values;
    require(field.shape.size() == 1 && field.mesh.fits(field.shape[0]),
            "is damaged or was edited: the mesh of a field does not fit it");
  }
}

/// Reads the result, with its own error for damage. The result names the fields, so it has to be
/// read before the checksum can be verified.
Result result_in(Hdf5Reader& file) {
  const std::string text = file.text("result");
  try {
    return result_from_json(text);
  } catch (const InputError&) {
    throw InputError("is damaged or was edited: its result cannot be read");
  }
}

/// The ledger as the arrays that the file holds.
struct LedgerArrays {
  /// Stream, replicate, begin, end, and the number of its rows in `done`.
  Words segments;
  Words done;
  Words sums;
  Doubles seconds;
};

void put_ledger(const Ledger& ledger, Hdf5Writer& file) {
  LedgerArrays arrays;
  for (const auto& [segment, entry] : ledger) {
    auto& rows = arrays.segments.values;
    rows.insert(rows.end(),
                {segment.stream, segment.replicate, segment.begin, segment.end, entry.done.size()});
    for (const auto& [begin, end] : entry.done)
      arrays.done.values.insert(arrays.done.values.end(), {begin, end});
    append_words(entry.tally, arrays.sums.values);
    arrays.seconds.values.push_back(entry.seconds);
  }
  arrays.segments.shape = {ledger.size(), 5};
  arrays.done.shape = {arrays.done.values.size() / 2, 2};
  arrays.sums.shape = {arrays.sums.values.size()};
  arrays.seconds.shape = {ledger.size()};
  file.put("checkpoint/segments", arrays.segments);
  file.put("checkpoint/done", arrays.done);
  file.put("checkpoint/sums", arrays.sums);
  file.put("checkpoint/segment_seconds", arrays.seconds);
}

Ledger ledger_of(const LedgerArrays& arrays) {
  Ledger ledger;
  std::size_t range = 0, position = 0;
  for (std::size_t row = 0; row < arrays.seconds.values.size(); ++row) {
    const auto column = [&](std::size_t k) { return arrays.segments.values.at(5 * row + k); };
    Entry& entry = ledger[{column(0), column(1), column(2), column(3)}];
    for (std::uint64_t k = 0; k < column(4); ++k, range += 2) {
      entry.done[arrays.done.values.at(range)] = arrays.done.values.at(range + 1);
    }
    entry.tally = read_tally(arrays.sums.values, position);
    entry.seconds = arrays.seconds.values[row];
  }
  return ledger;
}

/// The probes as the arrays that the file holds.
struct ProbeArrays {
  /// The four numbers of the segment, then begin and end.
  Words ranges;
  Doubles nodes;
  Words sums;
};

void put_probes(const std::vector<StoredProbe>& probes, Hdf5Writer& file) {
  ProbeArrays arrays;
  for (const auto& [segment, begin, end, node, tally] : probes) {
    auto& rows = arrays.ranges.values;
    rows.insert(rows.end(),
                {segment.stream, segment.replicate, segment.begin, segment.end, begin, end});
    arrays.nodes.values.insert(arrays.nodes.values.end(), node.begin(), node.end());
    append_words(tally, arrays.sums.values);
  }
  arrays.ranges.shape = {probes.size(), 6};
  arrays.nodes.shape = {probes.size(), probes.empty() ? 0 : probes[0].node.size()};
  arrays.sums.shape = {arrays.sums.values.size()};
  file.put("checkpoint/probes", arrays.ranges);
  file.put("checkpoint/probe_nodes", arrays.nodes);
  file.put("checkpoint/probe_sums", arrays.sums);
}

std::vector<StoredProbe> probes_of(const ProbeArrays& arrays) {
  std::vector<StoredProbe> probes;
  std::size_t position = 0;
  for (std::size_t row = 0; row < arrays.ranges.shape.at(0); ++row) {
    const auto column = [&](std::size_t k) { return arrays.ranges.values.at(6 * row + k); };
    std::vector<double> node(arrays.nodes.shape.at(1));
    for (std::size_t j = 0; j < node.size(); ++j)
      node[j] = arrays.nodes.values.at(row * node.size() + j);
    probes.push_back({{column(0), column(1), column(2), column(3)},
                      column(4),
                      column(5),
                      std::move(node),
                      read_tally(arrays.sums.values, position)});
  }
  return probes;
}

/// Scripts look for the identity in `job`, where version 1 has it, so its entries are copied there.
/// This entry of `job` lists the copies, so that reading can take them out again.
constexpr const char* lent_names = "from-identity";

void put_job(const RunRecord& record, Hdf5Writer& file) {
  const Settings identity = record.identity.value_or(Settings{});
  Settings job = record.job_with_identity();
  job.erase(lent_names);
  for (const auto& [name, values] : identity) {
    if (!record.job.contains(name)) job[lent_names].push_back(name);
  }
  file.put("job", json_text(job));
  file.put("identity", json_text(identity));
}

void take_back_lent_names(Settings& job) {
  const auto lent = job.extract(lent_names);
  if (!lent) return;
  for (const std::string& name : lent.mapped()) job.erase(name);
}

RunRecord decode_record(const std::string& path) {
  const bool readable = access(path.c_str(), R_OK) == 0;
  require(readable, "cannot be read: ", std::strerror(errno));
  require(std::filesystem::is_regular_file(path), "is not a regular file");
  require(std::filesystem::file_size(path) > 0, "is empty");
  Hdf5Reader file(path);
  require(file.has("@format") && file.text("@format") == "mobiq run",
          "is not the file of a mobiq run, or is damaged");
  const std::uint64_t version = file.words("@format_version").values.at(0);
  if (version > run_format_version) {
    throw NewerFormatError(concat(in_quotes(path), " has format version ", version,
                                  ", newer than this mobiq's ", run_format_version,
                                  "; use a newer mobiq"));
  }
  file.text("@status");
  const std::string job = file.text("job"), build = file.text("build");
  Result result = result_in(file);
  read_fields(file, result.fields);
  const std::string plan = file.has("plan") ? file.text("plan") : "";
  const HistoryArrays history = read_history(file, version);
  const LedgerArrays ledger{file.words("checkpoint/segments"), file.words("checkpoint/done"),
                            file.words("checkpoint/sums"),
                            file.doubles("checkpoint/segment_seconds")};
  const Words pilot_calls = file.words("checkpoint/pilot_model_calls");
  const Doubles seconds = file.doubles("checkpoint/seconds");
  std::string identity;
  ProbeArrays probes;
  if (version >= 2) {
    identity = file.text("identity");
    probes = {file.words("checkpoint/probes"), file.doubles("checkpoint/probe_nodes"),
              file.words("checkpoint/probe_sums")};
  }
  Words stages, calls_made{{}, {0}};
  SampleArrays samples;
  if (version >= 3) {
    stages = file.words("checkpoint/stages");
    calls_made = file.words("checkpoint/calls_made");
    samples = read_sample_arrays(file);
  }
  const std::string analysis = version >= 4 ? file.text("checkpoint/analysis") : "null";
  // The first two versions have no sequence of random points that must go on as it began.
  const bool nests_scrambles =
      version >= 5 ? file.words("checkpoint/nested_scramble").values.at(0) != 0 : version < 3;
  const std::uint64_t checksum = file.checksum();
  require(file.words("@checksum").values.at(0) == checksum,
          "is damaged or was edited: its checksum is wrong");

  RunRecord record{settings_from_json(job), settings_from_json(build), std::move(result),
                   ledger_of(ledger),       pilot_calls.values.at(0),  seconds.values.at(0)};
  if (version >= 2) {
    take_back_lent_names(record.job);
    record.identity = settings_from_json(identity);
    record.probes = probes_of(probes);
  }
  for (std::size_t at = 0; at < stages.values.size(); at += 2)
    record.stages.push_back({stages.values[at], stages.values.at(at + 1)});
  record.calls_made = calls_made.values.at(0);
  record.samples = sample_log_of(samples);
  record.analysis = analysis_from_json(analysis);
  record.nests_scrambles = nests_scrambles;
  if (!plan.empty()) record.result.plan = plan_from_json(plan);
  record.result.history = snapshots_of(history, record.result);
  return record;
}

}  // namespace

Settings RunRecord::job_with_identity() const {
  Settings all = job;
  if (identity) all.insert(identity->begin(), identity->end());
  return all;
}

Samples RunRecord::named_samples() const {
  const SettingsReader read(job);
  Samples table = samples.table(read.texts("outputs"));
  for (const std::string& text : read.texts("variable"))
    table.variables.push_back(text.substr(0, text.find(' ')));
  while (table.variables.size() < table.dim)
    table.variables.push_back(concat("x[", table.variables.size() + 1, "]"));
  return table;
}

std::string encode_record(const RunRecord& record) {
  Hdf5Writer file;
  file.put("@format", "mobiq run");
  file.put("@format_version", Words{{}, {run_format_version}});
  file.put("@status", std::string(status_name(record.result.status)));
  put_job(record, file);
  file.put("build", json_text(record.build));
  file.put("result", json_text(record.result, ResultDetail::latest));
  if (record.result.plan) file.put("plan", json_text(*record.result.plan));
  put_history(record.result, file);
  put_fields(record.result.fields, file);
  put_ledger(record.ledger, file);
  put_probes(record.probes, file);
  put_samples(record.samples, file);
  Words stages{{record.stages.size(), 2}, {}};
  for (const auto [calls, budget] : record.stages)
    stages.values.insert(stages.values.end(), {calls, budget});
  file.put("checkpoint/stages", stages);
  file.put("checkpoint/calls_made", Words{{}, {record.calls_made}});
  file.put("checkpoint/analysis", json_text(record.analysis));
  file.put("checkpoint/nested_scramble", Words{{}, {record.nests_scrambles ? 1U : 0U}});
  file.put("checkpoint/pilot_model_calls", Words{{}, {record.pilot_model_calls}});
  file.put("checkpoint/seconds", Doubles{{}, {record.seconds}});
  file.put("@checksum", Words{{}, {file.checksum()}});
  return file.finish();
}

RunRecord read_record(const std::string& path) {
  try {
    return decode_record(path);
  } catch (const NewerFormatError&) {
    throw;
  } catch (const InputError& error) {
    throw InputError(concat(in_quotes(path), " ", error.what()));
  } catch (const std::out_of_range&) {
    throw InputError(concat(in_quotes(path), " is damaged: its arrays do not fit together"));
  }
}

}  // namespace mobiq
