#pragma once

#include <fstream>
#include <sstream>

#include "store/json.hpp"
#include "store/records/run_record.hpp"

namespace mobiq::test {

/// A run in the middle of a doubling, with something in every field.
inline RunRecord sample_record(double seconds = 12.5) {
  RunRecord record{
      {{"expr", {"x", "x^2"}}, {"seed", {"7"}}}, {{"version", {"1"}}}, {}, {}, 99, seconds};
  Result& result = record.result;
  for (const std::uint64_t n : {64, 128}) {
    const double x = 1 / static_cast<double>(n + 3);
    const OutputEstimate with_error{"f1",           x,  x / 7,         {{x / 2, 2 * x}},
                                    {x / 3, 3 * x}, {}, "sparse-grid", x / 9};
    const OutputEstimate without{"f2", -x, {}, {}, {0, 5e-324}};
    result.history.push_back({n, 2 * n, 2 * n - 1, 1 - x, 1 + x, {with_error, without}});
  }
  static_cast<Snapshot&>(result) = result.history.back();
  result.warnings = {"Möbius"};
  result.plan.emplace().rule = Lattice{1024, {1, 433}};

  Tally tally;
  tally.model_calls = 3;
  tally.weights.sum.digits = {-(__int128_t{5} << 70), 1, -1};
  tally.outputs.resize(2);
  tally.values = {1, 0.1};
  record.ledger[{0, 0, 0, 64}].add(0, 64, tally);
  Entry& unfinished = record.ledger[{0, 1, 128, 256}];
  unfinished.add(128, 140, tally);
  unfinished.add(200, 201, tally);
  unfinished.seconds = 11;
  record.probes = {{{0, 0, 0, 64}, 63, 64, {0.5, -3}, tally}, {{9, 1, 0, 4}, 0, 4, {1, 2}, {}}};
  record.identity = {{"seed", {"mine"}}, {"rel-tol", {"1", "2"}}, {"from-identity", {"expr"}}};
  record.stages = {{128, 0}, {300, 300}};
  record.calls_made = 1;
  record.samples = {
      2, 1, {{{SampleRole::chosen, 1, 9, 2, 70}, {0, 0.5, -3, 7}}, {{}, {1, 2, 3, 4}}}};
  return record;
}

/// Every field, found without the code under test.
inline std::string contents(const RunRecord& record) {
  std::ostringstream out;
  out << std::hexfloat << json_text(record.job) << json_text(record.build)
      << json_text(record.result, ResultDetail::whole) << record.pilot_model_calls
      << record.seconds;
  for (const auto& [segment, entry] : record.ledger) {
    std::vector<std::uint64_t> words{segment.stream, segment.replicate, segment.begin, segment.end};
    for (const auto& [begin, end] : entry.done) words.insert(words.end(), {begin, end});
    append_words(entry.tally, words);
    for (const std::uint64_t word : words) out << ' ' << word;
    out << ' ' << entry.seconds;
  }
  out << json_text(record.identity.value_or(Settings{}));
  for (const auto& [segment, begin, end, node, tally] : record.probes) {
    std::vector words{segment.stream, segment.replicate, segment.begin, segment.end, begin, end};
    append_words(tally, words);
    for (const std::uint64_t word : words) out << ' ' << word;
    for (const double x : node) out << ' ' << x;
  }
  for (const auto [calls, budget] : record.stages) out << ' ' << calls << ' ' << budget;
  out << ' ' << record.calls_made << ' ' << record.samples.dim << ' ' << record.samples.outputs;
  for (const auto& [key, row] : record.samples.rows) {
    out << ' ' << static_cast<int>(key.role);
    for (const std::uint64_t word : {key.level, key.stream, key.replicate, key.index})
      out << ' ' << word;
    for (const double number : row) out << ' ' << number;
  }
  return out.str();
}

inline void write_bytes(const std::string& path, std::string_view bytes) {
  std::ofstream(path, std::ios::binary) << bytes;
}

}  // namespace mobiq::test
