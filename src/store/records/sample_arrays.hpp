// The kept samples as the arrays under "samples" in a run's file.
#pragma once

#include "store/hdf5.hpp"
#include "sums/sample_log.hpp"

namespace mobiq {

struct SampleArrays {
  /// The role, level, stream, replicate and index of each.
  Array<std::uint64_t> keys;
  Array<double> nodes, weights, outputs;
};

/// Writes nothing if the log is empty.
void put_samples(const SampleLog& log, Hdf5Writer& file);
SampleArrays read_sample_arrays(Hdf5Reader& file);
/// Throws std::out_of_range if the arrays do not fit together.
SampleLog sample_log_of(const SampleArrays& arrays);

}  // namespace mobiq
