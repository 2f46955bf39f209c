// Work of mobiq's own, such as a fit, that would leave all ranks but the first idle. It is cut into
// parts by the problem alone, so its bits do not depend on who computes them.
#pragma once

#include <functional>

#include "mobiq/core/batch.hpp"
#include "problem/packing.hpp"

namespace mobiq {

struct Problem;
struct SamplingScheme;

struct SharedWork {
  /// Computes a part, given its nodes.
  using Part = std::function<Packed(std::size_t part, Nodes nodes)>;
  /// It may use only the problem's weights. Each one is listed in driver/workers/part_worker.cpp.
  using Routine = Part (*)(const Problem&, const Packed& input);

  Routine routine = nullptr;
  Packed input;
  std::size_t parts = 0;
  /// About that of a part, in the units of `Model::cost`.
  double cost = 0;
  Nodes nodes;
  /// If this is set, the nodes are its first ones, and each part gets `rows_per_part` of them.
  /// Other ranks then draw theirs again, which is quicker than sending them.
  const SamplingScheme* scheme = nullptr;
  std::size_t rows_per_part = 0;

  Nodes nodes_of(std::size_t part) const;
};

/// Gets shared work computed, by whatever ranks and threads there are.
class Helpers {
 public:
  virtual ~Helpers() = default;
  virtual std::vector<Packed> compute(const SharedWork& work) = 0;
};

/// The results by part. Without `problem.helpers`, the calling thread computes them.
std::vector<Packed> compute_parts(const Problem& problem, const SharedWork& work);
/// The same in the calling thread, which calls `between` before each part.
std::vector<Packed> compute_parts_alone(const Problem& problem, const SharedWork& work,
                                        const std::function<void()>& between);

}  // namespace mobiq
