#include "surrogates/candidates.hpp"

#include <algorithm>
#include <cmath>

namespace mobiq {
namespace {

/// A variable counts as at least this important, and a step of two degrees as this much less likely
/// than one. The second finds the terms of an even function.
constexpr double least_reach = 0.02, odds_of_two_degrees = 0.3;

/// What is added to a parent to make a neighbour.
struct Step {
  double odds;
  ControlVariate::Factor factor;
  std::uint64_t fingerprint;
};

/// A parent with its best step that has not been taken.
struct Offer {
  double rank;
  std::uint32_t parent, step;

  bool operator<(const Offer& other) const {
    return rank < other.rank || (rank == other.rank && parent < other.parent);
  }
};

/// Restores a heap whose top has fallen, in half the time of a pop and a push.
void sink_top(std::vector<Offer>& heap) {
  const Offer top = heap[0];
  std::size_t place = 0;
  for (std::size_t child = 1; child < heap.size(); child = 2 * place + 1) {
    child += child + 1 < heap.size() && heap[child] < heap[child + 1] ? 1 : 0;
    if (!(top < heap[child])) break;
    heap[std::exchange(place, child)] = heap[child];
  }
  heap[place] = top;
}

}  // namespace

TermList candidate_terms(const Problem& problem, const FitLimits& limits,
                         std::vector<KnownTerm> known, const std::vector<std::uint64_t>& settled,
                         std::size_t count) {
  std::vector<double> reach(problem.dim);
  double total = std::numeric_limits<double>::min();
  for (const auto& [size, term] : known) {
    for (const ControlVariate::Factor& factor : term) reach[factor.variable] += size * size;
    total += size * size;
  }
  std::vector<ControlVariate::Factor> slopes(problem.dim);
  std::vector<Step> steps;
  for (std::size_t j = 0; j < problem.dim; ++j) {
    const unsigned degrees = std::min(2U, max_degree(problem.density(j)));
    // A variable may interact although it has no slope, so its degree 1 is always a parent.
    slopes[j] = {j, 1};
    if (degrees > 0) known.push_back({std::sqrt(reach[j]), {&slopes[j], 1}});
    const double odds = std::max(std::sqrt(reach[j] / total), least_reach);
    for (ControlVariate::Factor by{j, 1}; by.degree <= degrees; ++by.degree)
      steps.push_back({by.degree == 1 ? odds : odds_of_two_degrees * odds, by, fingerprint(by)});
  }
  if (steps.empty()) return {};
  std::ranges::stable_sort(steps, std::greater(), &Step::odds);

  TermList found;
  Fingerprints seen(settled.size() + steps.size() + count + 1);
  for (const std::uint64_t print : settled) seen.insert(print);
  for (const Step& step : steps) {
    if (seen.insert(step.fingerprint)) found.push_back({&step.factor, 1});
  }
  std::vector<Offer> heap;
  std::vector<std::uint64_t> prints;
  for (const auto& [size, term] : known) {
    heap.push_back({size, static_cast<std::uint32_t>(heap.size()), 0});
    prints.push_back(fingerprint(term));
  }
  std::make_heap(heap.begin(), heap.end());
  ControlVariate::Term child;
  for (const std::size_t most = found.size() + count; !heap.empty() && found.size() < most;) {
    Offer& offer = heap[0];
    const KnownTerm& parent = known[offer.parent];
    const Step& step = steps[offer.step];
    if (offer.step == 0 && seen.insert(prints[offer.parent])) found.push_back(parent.term);
    if (const std::uint64_t print = prints[offer.parent] + step.fingerprint;
        !seen.contains(print)) {
      child.assign(parent.term.begin(), parent.term.end());
      if (raise_degree(problem, limits, step.factor.variable, step.factor.degree, child)) {
        seen.insert(print);
        found.push_back(child);
      }
    }
    if (++offer.step < steps.size()) {
      offer.rank = parent.size * steps[offer.step].odds;
      sink_top(heap);
    } else {
      std::pop_heap(heap.begin(), heap.end());
      heap.pop_back();
    }
  }
  return found;
}

}  // namespace mobiq
