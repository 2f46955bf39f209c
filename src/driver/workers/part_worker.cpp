#include "driver/workers/part_worker.hpp"

#include <algorithm>
#include <array>

#include "planning/control/sample_polynomials.hpp"
#include "sampling/node_source.hpp"
#include "store/json.hpp"
#include "surrogates/cross_fit.hpp"
#include "surrogates/ridge_fit.hpp"

namespace mobiq {
namespace {

constexpr std::array<SharedWork::Routine, 3> shared_routines{fit_of_fold, ridge_fit_of_fold,
                                                             pass_over_sample};

struct WorkDescription {
  /// It comes first, and is never the code of a brace.
  std::size_t routine = 0;
  std::size_t rows = 0, rows_per_part = 0;
  Packed input;
  /// A task set with the scheme alone, or else the nodes by column.
  std::string scheme;
  std::vector<std::vector<double>> columns;

  static auto members(auto& d) {
    return std::tie(d.routine, d.rows, d.rows_per_part, d.input, d.scheme, d.columns);
  }
};

}  // namespace

std::string description_of(const SharedWork& work) {
  WorkDescription described{
      static_cast<std::size_t>(std::ranges::find(shared_routines, work.routine) -
                               shared_routines.begin()),
      work.nodes.size(),
      work.rows_per_part,
      work.input,
      {},
      {}};
  if (work.scheme) described.scheme = json_text(TaskSet{{}, {*work.scheme}, {}});
  for (std::size_t j = 0; !work.scheme && j < work.nodes.columns(); ++j)
    described.columns.emplace_back(work.nodes[j].begin(), work.nodes[j].end());
  const Packed words = pack(described);
  return {reinterpret_cast<const char*>(words.data()), words.size() * sizeof(words[0])};
}

void PartWorker::begin(const std::string& description) {
  Packed words;
  packing::write_bytes(description.data(), description.size(), words);
  const auto described = unpack<WorkDescription>(words);
  compute_ = shared_routines.at(described.routine)(problem_, described.input);
  if (std::tie(scheme_, rows_, rows_per_part_) !=
      std::tie(described.scheme, described.rows, described.rows_per_part))
    drawn_.clear();
  scheme_ = described.scheme;
  rows_ = described.rows;
  rows_per_part_ = described.rows_per_part;
  sent_ = Columns(described.columns.size(), rows_);
  for (std::size_t j = 0; j < sent_.columns(); ++j)
    std::ranges::copy(described.columns[j], sent_[j]);
}

Packed PartWorker::compute(std::size_t part) {
  if (scheme_.empty()) return compute_(part, sent_.nodes(rows_));
  const std::size_t first = part * rows_per_part_, end = std::min(first + rows_per_part_, rows_);
  if (!drawn_.contains(part)) {
    Columns nodes(problem_.dim, end - first);
    write_variables(problem_, task_set_from_json(scheme_).schemes[0], {0, 0, first, end}, nodes);
    drawn_.emplace(part, std::move(nodes));
  }
  return compute_(part, drawn_.at(part).nodes(end - first));
}

}  // namespace mobiq
