#include "planning/control/neighbours.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <queue>
#include <set>

#include "surrogates/polynomials.hpp"

namespace mobiq {
namespace {

using Term = ControlVariate::Term;

/// Keeps a variable that showed no change in the queue, behind all others.
constexpr double least_importance = 1e-12;
/// The constant counts as this many deviations, so that terms in one variable are tried first.
constexpr double head_start = 1e3;
/// A missing parent is guessed to be its child over the decay, which is taken to be at least this,
/// and the guess is discounted against measured terms.
constexpr double least_decay = 0.05, parent_discount = 4;

}  // namespace

std::vector<ControlVariate::Term> neighbours(const Problem& problem, const Basis& basis,
                                             const std::vector<ControlVariate::Term>& terms,
                                             const std::vector<double>& coefficients,
                                             double deviation, std::size_t count) {
  std::vector<std::size_t> places(problem.dim), usable;
  for (const std::size_t j : basis.order) {
    places[j] = usable.size();
    if (max_degree(problem.density(j)) > 0) usable.push_back(j);
  }
  if (usable.empty()) return {};
  // How much smaller a term is expected to get with one more degree in a variable.
  const auto decay = [&](std::size_t j) {
    return std::sqrt(basis.importance[j] + least_importance);
  };

  std::map<Term, double> sources{{{}, head_start * deviation}};
  for (std::size_t t = 0; t < terms.size(); ++t) {
    const double size = std::abs(coefficients[t]);
    sources[terms[t]] = std::max(sources[terms[t]], size);
    for (std::size_t f = 0; f < terms[t].size(); ++f) {
      Term parent = terms[t];
      if (--parent[f].degree == 0) parent.erase(parent.begin() + static_cast<std::ptrdiff_t>(f));
      double& known = sources[parent];
      known = std::max(known,
                       size / std::max(decay(terms[t][f].variable), least_decay) / parent_discount);
    }
  }
  const std::vector<std::pair<Term, double>> listed(sources.begin(), sources.end());
  // The expected size, the source, and the next variable to raise in it.
  std::priority_queue<std::tuple<double, std::size_t, std::size_t>> queue;
  for (std::size_t s = 0; s < listed.size(); ++s)
    queue.emplace(listed[s].second * decay(usable[0]), s, 0);

  std::set<Term> seen(terms.begin(), terms.end());
  std::vector<Term> found;
  while (found.size() < count && !queue.empty()) {
    const auto [size, s, place] = queue.top();
    queue.pop();
    if (place + 1 < usable.size())
      queue.emplace(listed[s].second * decay(usable[place + 1]), s, place + 1);
    const std::size_t j = usable[place];
    Term term = listed[s].first;
    auto factor = std::find_if(term.begin(), term.end(),
                               [&](const auto& f) { return places[f.variable] >= places[j]; });
    if (factor == term.end() || factor->variable != j) factor = term.insert(factor, {j, 0});
    for (int up = 0; up < 2 && ++factor->degree <= max_degree(problem.density(j)); ++up) {
      if (seen.insert(term).second) found.push_back(term);
    }
  }
  return found;
}

}  // namespace mobiq
