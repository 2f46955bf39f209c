#include "pde/direct/condensation.hpp"

#include <algorithm>

namespace mobiq::pde {

bool can_condense(const std::vector<Functional>& functionals) {
  return functionals.size() <= max_condensed_functionals &&
         std::ranges::none_of(functionals, &Functional::dissipation);
}

Condensation::Condensation(std::vector<std::uint32_t> driven, const std::vector<bool>& is_free,
                           const std::vector<Functional>& functionals,
                           const std::function<Elimination(const Terminals&)>& eliminate)
    : loaded(std::move(driven)), weights(loaded.size()) {
  Terminals terminals{loaded};
  for (const Functional& functional : functionals) {
    std::vector<std::uint32_t>& tapped = terminals.emplace_back();
    std::vector<std::uint32_t> taps(is_free.size(), no_tap);
    const auto tap_at = [&](std::size_t node) {
      if (taps[node] == no_tap) {
        taps[node] = static_cast<std::uint32_t>(weights.size());
        weights.push_back(0);
        tapped.push_back(static_cast<std::uint32_t>(node));
      }
      return taps[node];
    };
    Functional& rest = fixed_parts.emplace_back(Functional{functional.constant});
    for (const auto& [node, weight] : functional.values) {
      if (is_free[node]) {
        const std::uint32_t tap = tap_at(node);
        weights[tap] += weight;
      } else {
        rest.values.push_back({node, weight});
      }
    }
    for (const Functional::Flow& flow : functional.flows) {
      const auto edge = static_cast<std::uint32_t>(flow.edge);
      if (is_free[flow.from]) flows.push_back({tap_at(flow.from), edge, flow.weight});
      if (is_free[flow.to]) flows.push_back({tap_at(flow.to), edge, -flow.weight});
      if (!is_free[flow.from] || !is_free[flow.to]) rest.flows.push_back(flow);
    }
  }
  elimination = eliminate(terminals);

  std::vector<std::uint32_t> taps(is_free.size(), no_tap);
  for (std::uint32_t k = 0; k < loaded.size(); ++k) taps[loaded[k]] = k;
  for (const auto& [edge, node, fixed_node, ground_tap] : elimination.anchors) {
    if (taps[node] != no_tap) drives.push_back({taps[node], edge, fixed_node});
  }
}

}  // namespace mobiq::pde
