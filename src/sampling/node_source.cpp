#include "sampling/node_source.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "maps/kernels.hpp"
#include "problem/variables/variables.hpp"
#include "sampling/mixture_points.hpp"
#include "sampling/rotation.hpp"

namespace mobiq {
namespace {

/// Pick-freeze terms join many coordinates, and a net may get such a term wrong alike in all its
/// blocks. So each sixteenth of a doubling gets a digital shift of its own, and the blocks' scatter
/// shows that error.
void shift_by_chunks(RandomKey key, std::uint64_t first, std::span<std::uint64_t> cube) {
  constexpr std::uint64_t chunks_per_doubling = 16, least_chunk = 8;
  for (std::uint64_t& coordinate : cube) {
    const std::uint64_t chunk = std::max(std::bit_floor(first) / chunks_per_doubling, least_chunk);
    coordinate ^= key[first++ / chunk * chunk].bits();
  }
}

}  // namespace

std::size_t batch_capacity(const Problem& problem) {
  const std::size_t columns = problem.dim + problem.outputs.size() + problem.field_values();
  // A batch of so many doubles, 448 kB, stays in the second-level cache. Longer columns than
  // `longest` save no more in calls.
  constexpr std::size_t cached_values = 56'000, longest = 1024;
  // Columns below `shortest` lose more in calls than they gain from the cache, so they are that
  // long unless the batch would pass `most_values`, which is 32 MB.
  constexpr std::size_t shortest = 128, most_values = std::size_t{1} << 22;
  const std::size_t fewest =
      std::clamp(std::bit_floor(most_values / columns), batch_padding, shortest);
  return std::max(std::clamp(std::bit_floor(cached_values / columns), fewest, longest),
                  problem.fixed_batch);
}

PointSet replicate_points(const Problem& problem, const SamplingScheme& scheme,
                          std::uint64_t replicate, std::uint64_t end) {
  Randomisation random{std::nullopt, scheme.plan.scramble, scheme.nested};
  if (scheme.plan.shift) random.key = RandomKey(problem.seed)[scheme.branch][replicate];
  if (scheme.trapezoidal) return {Lattice{end, {1}}, 1, end, random};
  const std::size_t coordinates =
      scheme.redrawn.empty() ? problem.dim + (scheme.mixture.empty() ? 0 : 1) : 2 * problem.dim;
  return {scheme.plan.rule, coordinates, (end - 1) / scheme.probe.nodes_per_base() + 1, random};
}

NodeSource::NodeSource(const Problem& problem, const SamplingScheme& scheme)
    : problem_(problem),
      scheme_(scheme),
      keeps_offsets_(scheme.keep_values || problem.keep_samples),
      map_(scheme.plan.maps, problem.weights, scheme.plan.min_weight, batch_capacity(problem)) {
  const std::size_t capacity = batch_capacity(problem);
  cube_.resize(capacity / batch_padding + 1);
  offsets_.resize(capacity);
  weightless_.resize(capacity);
  variables_ = Columns(problem.dim, capacity);
  weights_ = Columns(1, capacity);
  projection_ = Columns(1, capacity);
  if (!problem.factor.empty()) correlated_ = Columns(problem.dim, capacity);
  if (scheme.probe.kind != Perturbation::Kind::none) {
    base_ = Columns(problem.dim, 1);
    far_ = Columns(problem.dim, 1);
  }
}

void NodeSource::generate(const Segment& segment, std::uint64_t first, std::size_t count) {
  size_ = count;
  variables_.renew_if_kept();
  correlated_.renew_if_kept();
  if (keeps_offsets_) std::iota(offsets_.begin(), offsets_.end(), 0);
  if (!scheme_.listed_nodes.empty()) return copy_listed_nodes(first);
  if (!points_ || segment.replicate != served_.replicate || segment.end > served_.end) {
    points_ = replicate_points(problem_, scheme_, segment.replicate, segment.end);
    served_ = segment;
  }
  if (scheme_.probe.kind != Perturbation::Kind::none) return generate_probes(first);
  if (!scheme_.mixture.empty()) {
    std::fill_n(weights_[0], size_, 1.0);
    return write_germs(problem_, draw_scores(*points_, scheme_.mixture, first, count), variables_);
  }
  map_points(first, count, variables_, 0);
  map_.finish(weights_[0]);
}

void NodeSource::map_points(std::uint64_t first, std::size_t count, const Columns& into,
                            std::uint64_t step) {
  map_.begin(count);
  auto* const cube = reinterpret_cast<std::uint64_t*>(cube_.data());
  for (std::size_t coordinate = 0; coordinate < problem_.dim; ++coordinate) {
    const bool is_redrawn =
        std::ranges::binary_search(scheme_.redrawn, scheme_.plan.maps[coordinate].variable);
    points_->generate(coordinate + (is_redrawn ? problem_.dim : 0), first, count, cube);
    if (is_redrawn)
      shift_by_chunks(RandomKey(problem_.seed)[scheme_.branch][problem_.dim + coordinate], first,
                      {cube, count});
    for (std::size_t i = 0; step != 0 && i < count; ++i) cube[i] += step;
    map_.map(coordinate, cube, into[scheme_.plan.maps[coordinate].variable]);
  }
}

void NodeSource::copy_listed_nodes(std::uint64_t first) {
  std::fill_n(weights_[0], size_, 1.0);
  for (std::size_t i = 0; i < size_; ++i) {
    for (std::size_t j = 0; j < problem_.dim; ++j)
      variables_[j][i] = scheme_.listed_nodes[(first + i) * problem_.dim + j];
  }
}

void NodeSource::generate_probes(std::uint64_t first) {
  const Perturbation& probe = scheme_.probe;
  const std::size_t per_base = probe.nodes_per_base();
  const bool far = probe.kind == Perturbation::Kind::far_step;
  std::fill_n(weights_[0], size_, 1.0);
  for (std::size_t i = 0; i < size_; ++i) {
    const std::size_t variation = (first + i) % per_base;
    if (i == 0 || variation == 0) {
      const std::uint64_t base = (first + i) / per_base;
      map_points(base, 1, base_, 0);
      constexpr std::uint64_t half_the_cube = std::uint64_t{1} << 63;
      if (far) map_points(base, 1, far_, half_the_cube);
      const std::size_t count = std::min(size_ - i, per_base - variation);
      for (std::size_t j = 0; j < problem_.dim; ++j)
        std::fill_n(variables_[j] + i, count, base_[j][0]);
    }
    if (variation == 0) continue;
    const double step = variation > probe.groups.size() ? -Perturbation::gradient_step
                                                        : Perturbation::gradient_step;
    for (const std::size_t j : probe.groups[(variation - 1) % probe.groups.size()]) {
      variables_[j][i] = far ? far_[j][0] : base_[j][0] + step * problem_.density(j).scale;
    }
  }
}

void NodeSource::drop_weightless() {
  const std::span gaps(weightless_.data(), find_weightless(weights_[0], size_, weightless_.data()));
  if (gaps.empty()) return;
  // Sums do not depend on order.
  for (std::size_t j = 0; j < problem_.dim; ++j) fill_gaps(gaps, size_, variables_[j]);
  fill_gaps(gaps, size_, weights_[0]);
  for (std::size_t k = gaps.size(), end = size_; keeps_offsets_ && k-- > 0;)
    offsets_[gaps[k]] = offsets_[--end];
  size_ -= gaps.size();
}

Nodes NodeSource::finish() {
  rotate(problem_, scheme_.plan.reflections, Turn::to_model, variables_.values(size_),
         projection_[0]);
  const Nodes nodes =
      model_variables(problem_, variables_.values(size_), correlated_.values(size_));
  return (nodes[0].data() == variables_[0] ? variables_ : correlated_).nodes_to_keep(size_);
}

void write_variables(const Problem& problem, const SamplingScheme& scheme, const Segment& segment,
                     const Columns& columns, std::size_t first, double* weights) {
  NodeSource source(problem, scheme);
  const std::size_t capacity = batch_capacity(problem);
  for (std::uint64_t index = segment.begin; index < segment.end; index += capacity) {
    const std::size_t count = std::min(capacity, segment.end - index);
    source.generate(segment, index, count);
    const std::size_t row = first + index - segment.begin;
    for (std::size_t j = 0; j < problem.dim; ++j)
      std::copy_n(source.variables()[j].begin(), count, columns[j] + row);
    if (weights) std::copy_n(source.weights(), count, weights + row);
  }
}

}  // namespace mobiq
