#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace mobiq {

/// Why the model was called at a node.
enum class SampleRole {
  /// It is a random point of the run.
  random,
  /// It is a random point of the pilot.
  pilot,
  /// It was chosen: for a sparse grid, a gradient or a test. Its weight is 0.
  chosen
};

/// The calls of the model that a run has kept; see `Job::keep_samples`. Each list has an entry, or
/// a row, for each call. Their order does not depend on ranks, threads or restarts.
struct Samples {
  std::size_t dim = 0;
  /// The names of the model's own outputs.
  std::vector<std::string> outputs;

  std::vector<SampleRole> roles;
  /// The index of the level that was called, from the coarsest; 0 without `Job::multilevel`.
  std::vector<std::uint64_t> levels;
  /// The nodes as the model saw them, in rows of `dim`.
  std::vector<double> nodes;
  /// The weights of the nodes, on a scale where those of a random sample have the mean 1.
  std::vector<double> weights;
  /// Rows with a value for each output, or NaN where the model failed at a chosen node.
  std::vector<double> values;
  /// The names of the variables, or else "x[1]", "x[2]" and so on.
  std::vector<std::string> variables{};

  std::size_t size() const { return weights.size(); }
};

}  // namespace mobiq
