#include "sums/ledger.hpp"

#include <bit>
#include <utility>

#include "core/require.hpp"

namespace mobiq {
namespace {

/// Passes each field to `word` as 64 bits, to be read or replaced.
template <class Word>
void for_each_word(BinnedSum& sum, const Word& word) {
  sum.top = static_cast<std::int64_t>(word(static_cast<std::uint64_t>(sum.top)));
  for (__int128_t& digit : sum.digits) {
    const __uint128_t high = word(static_cast<std::uint64_t>(digit >> 64));
    digit = static_cast<__int128_t>(high << 64 | word(static_cast<std::uint64_t>(digit)));
  }
}

template <class Word>
void for_each_word(TermSums& sums, const Word& word) {
  for_each_word(sums.sum, word);
  for_each_word(sums.magnitude, word);
  for (double* value :
       {&sums.largest, &sums.weight_of_largest, &sums.largest_on_fringe, &sums.low, &sums.high}) {
    *value = std::bit_cast<double>(word(std::bit_cast<std::uint64_t>(*value)));
  }
}

}  // namespace

Tally& Tally::operator+=(const Tally& other) {
  add_all_but_fields(other);
  add_fields(other.fields);
  return *this;
}

void Tally::add_fields(const std::vector<BinnedSum>& other) {
  fields.resize(std::max(fields.size(), other.size()));
  for (std::size_t k = 0; k < other.size(); ++k) fields[k] += other[k];
}

void Tally::add_all_but_fields(const Tally& other) {
  model_calls += other.model_calls;
  seconds += other.seconds;
  weights += other.weights;
  outputs.resize(std::max(outputs.size(), other.outputs.size()));
  for (std::size_t k = 0; k < other.outputs.size(); ++k) outputs[k] += other.outputs[k];
  digits.resize(std::max(digits.size(), other.digits.size()));
  for (std::size_t k = 0; k < other.digits.size(); ++k) digits[k] += other.digits[k];
  values.insert(values.end(), other.values.begin(), other.values.end());
  samples.insert(samples.end(), other.samples.begin(), other.samples.end());
}

void append_words(const Tally& tally, std::vector<std::uint64_t>& words) {
  const auto append = [&](std::uint64_t word) { return words.emplace_back(word); };
  // Version 1 of the run file has no digits, so their count takes bits that were 0 there.
  const std::uint64_t counts = tally.digits.size() << 32 | tally.outputs.size();
  words.insert(words.end(), {tally.model_calls, counts, tally.values.size(), tally.fields.size(),
                             std::bit_cast<std::uint64_t>(tally.seconds)});
  TermSums weights = tally.weights;
  for_each_word(weights, append);
  for (TermSums sums : tally.outputs) for_each_word(sums, append);
  for (const double value : tally.values) append(std::bit_cast<std::uint64_t>(value));
  for (BinnedSum sum : tally.fields) for_each_word(sum, append);
  for (const Digits digits : tally.digits) append(std::bit_cast<std::uint64_t>(digits));
}

Tally read_tally(const std::vector<std::uint64_t>& words, std::size_t& position) {
  const auto next = [&](std::uint64_t /*replaced*/ = 0) {
    require(position < words.size(), "its sums end early");
    return words[position++];
  };
  Tally tally;
  tally.model_calls = next();
  const std::uint64_t counts = next();
  const std::uint64_t outputs = counts & 0xFFFFFFFF, digits = counts >> 32;
  const std::uint64_t values = next();
  const std::uint64_t fields = next();
  tally.seconds = std::bit_cast<double>(next());
  for_each_word(tally.weights, next);
  while (tally.outputs.size() < outputs) for_each_word(tally.outputs.emplace_back(), next);
  while (tally.values.size() < values) tally.values.push_back(std::bit_cast<double>(next()));
  while (tally.fields.size() < fields) for_each_word(tally.fields.emplace_back(), next);
  while (tally.digits.size() < digits) tally.digits.push_back(std::bit_cast<Digits>(next()));
  return tally;
}

void Entry::add(std::uint64_t begin, std::uint64_t end, const Tally& part) {
  // A resumed run may keep values where the stored one did not. An entry has all of them or none.
  const bool lacks_some = (tally.model_calls > 0 && tally.values.empty()) ||
                          (part.model_calls > 0 && part.values.empty());
  tally += part;
  if (lacks_some) tally.values.clear();
  if (const auto after = done.find(end); after != done.end()) {
    end = after->second;
    done.erase(after);
  }
  const auto next = done.lower_bound(begin);
  if (next != done.begin() && std::prev(next)->second == begin) begin = std::prev(next)->first;
  done[begin] = end;
}

std::uint64_t Entry::points() const {
  std::uint64_t count = 0;
  for (const auto& [begin, end] : done) count += end - begin;
  return count;
}

std::map<std::uint64_t, std::uint64_t> Entry::missing(const Segment& segment) const {
  std::map<std::uint64_t, std::uint64_t> gaps;
  std::uint64_t from = segment.begin;
  for (const auto& [begin, end] : done) {
    if (begin > from) gaps[from] = begin;
    from = end;
  }
  if (from < segment.end) gaps[from] = segment.end;
  return gaps;
}

void append_values(const OutputValues& more, OutputValues& values) {
  values.resize(std::max(values.size(), more.size()));
  for (std::size_t k = 0; k < more.size(); ++k)
    values[k].insert(values[k].end(), more[k].begin(), more[k].end());
}

OutputValues kept_values(const Tally& tally, const Segment& segment, std::size_t outputs) {
  const std::vector<double>& rows = tally.values;
  OutputValues values(outputs, std::vector<double>(segment.end - segment.begin));
  for (std::size_t at = 0; at < rows.size(); at += 1 + outputs) {
    for (std::size_t k = 0; k < outputs; ++k)
      values[k][static_cast<std::size_t>(rows[at]) - segment.begin] = rows[at + 1 + k];
  }
  return values;
}

std::pair<std::uint64_t, std::uint64_t> extent_of_run(const Ledger& ledger) {
  std::uint64_t points = 0, replicates = 0;
  for (const auto& [segment, entry] : ledger) {
    points = std::max(points, segment.end);
    replicates = std::max(replicates, segment.replicate + 1);
  }
  return {points, replicates};
}

bool is_complete(const Ledger& ledger, const Segment& segment) {
  const auto entry = ledger.find(segment);
  return entry != ledger.end() && entry->second.points() == segment.end - segment.begin;
}

std::vector<Segment> leading_segments(const Ledger& ledger, std::uint64_t stream,
                                      std::uint64_t replicate) {
  std::vector<Segment> segments;
  for (std::uint64_t begin = 0;; begin = segments.back().end) {
    const auto next = ledger.lower_bound({stream, replicate, begin, 0});
    if (next == ledger.end()) return segments;
    const Segment expected{stream, replicate, begin, next->first.end};
    if (next->first != expected || !is_complete(ledger, expected)) return segments;
    segments.push_back(expected);
  }
}

void fold_fields(Ledger& ledger, const Segment& segment) {
  const auto leading = leading_segments(ledger, segment.stream, segment.replicate);
  for (std::size_t k = 0; k + 1 < leading.size(); ++k)
    ledger[leading.back()].tally.add_fields(std::exchange(ledger[leading[k]].tally.fields, {}));
}

}  // namespace mobiq
