// The calls of the model that a run keeps for its user. They stay when the ledger is cleared.
#pragma once

#include <compare>
#include <map>
#include <span>

#include "mobiq/estimation/samples.hpp"
#include "sums/ledger.hpp"

namespace mobiq {

/// Tells one call from all others of its run, and fixes their order.
struct SampleKey {
  SampleRole role = SampleRole::random;
  std::uint64_t level = 0, stream = 0, replicate = 0, index = 0;
  auto operator<=>(const SampleKey&) const = default;
};

struct SampleLog {
  /// A row of `Tally::samples` has the index, the level and the weight, then the node and the
  /// model's own outputs.
  static constexpr std::size_t leading_numbers = 3;

  std::size_t dim = 0, outputs = 0;
  /// The weight, the node and the outputs.
  std::map<SampleKey, std::vector<double>> rows{};

  /// Takes in rows of `Tally::samples`.
  void add(SampleRole role, const Segment& segment, std::span<const double> numbers);
  /// `names` starts with those of the model's own outputs.
  Samples table(const std::vector<std::string>& names) const;
};

}  // namespace mobiq
