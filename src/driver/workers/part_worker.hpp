// Shared work as a task set of the parallel layer, in which each part is a task of one index.
#pragma once

#include <map>

#include "core/columns.hpp"
#include "problem/problem.hpp"

namespace mobiq {

std::string description_of(const SharedWork& work);
/// Other task sets are JSON.
inline bool is_shared_work(const std::string& description) { return !description.starts_with('{'); }

/// One thread's side of shared work. The problem must outlive it.
class PartWorker {
 public:
  explicit PartWorker(const Problem& problem) : problem_(problem) {}

  void begin(const std::string& description);
  Packed compute(std::size_t part);

 private:
  const Problem& problem_;
  SharedWork::Part compute_;
  std::size_t rows_ = 0, rows_per_part_ = 0;
  /// The nodes that were sent, or else the scheme's JSON and the nodes drawn from it, by part. A
  /// fit passes over those many times, so they are kept until the scheme changes.
  Columns sent_;
  std::string scheme_;
  std::map<std::size_t, Columns> drawn_;
};

}  // namespace mobiq
