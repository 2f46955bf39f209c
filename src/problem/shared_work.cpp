#include "problem/shared_work.hpp"

#include <algorithm>

#include "problem/problem.hpp"

namespace mobiq {

Nodes SharedWork::nodes_of(std::size_t part) const {
  if (scheme == nullptr) return nodes;
  const std::size_t first = part * rows_per_part;
  return {nodes[0].data() + first, std::min(rows_per_part, nodes.size() - first), nodes.columns(),
          nodes.stride()};
}

std::vector<Packed> compute_parts(const Problem& problem, const SharedWork& work) {
  return problem.helpers ? problem.helpers->compute(work)
                         : compute_parts_alone(problem, work, [] {});
}

std::vector<Packed> compute_parts_alone(const Problem& problem, const SharedWork& work,
                                        const std::function<void()>& between) {
  const SharedWork::Part compute = work.routine(problem, work.input);
  std::vector<Packed> results;
  for (std::size_t part = 0; part < work.parts; ++part) {
    between();
    results.push_back(compute(part, work.nodes_of(part)));
  }
  return results;
}

}  // namespace mobiq
