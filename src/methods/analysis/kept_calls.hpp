// The samples that an ordinary run has kept, in the form that the estimators take.
#pragma once

#include <map>

#include "estimators/surrogate.hpp"
#include "sampling/tasks.hpp"
#include "sums/sample_log.hpp"

namespace mobiq {

struct KeptCalls {
  WeightedPoints random;
  ChosenPoints chosen;
  /// As `OutputEstimate::method`.
  std::string rule;
};

/// The largest sample of the run of which `log` has every call, and the run's chosen nodes. The
/// log has the model's variables, so the germs are made again from the `schemes` of the streams.
/// Throws InputError if there is no such sample.
KeptCalls kept_calls(const Problem& problem, const std::map<std::uint64_t, SamplingScheme>& schemes,
                     const Ledger& ledger, const SampleLog& log);

}  // namespace mobiq
