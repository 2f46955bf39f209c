// The numerical side of a `Condensation`.
#if defined(MOBIQ_PDE_CONDENSER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MOBIQ_PDE_CONDENSER_INL
#undef MOBIQ_PDE_CONDENSER_INL
#else
#define MOBIQ_PDE_CONDENSER_INL
#endif

#include "pde/direct/condensation.hpp"
#include "pde/direct/factor-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

/// The direct solver for a few functionals, with a sample in each lane.
class Condenser {
 public:
  /// `plan` must outlive this.
  explicit Condenser(const pde::Condensation& plan) : plan_(plan), factor_(plan.elimination) {
    for (std::size_t tap = 0; tap < plan.weights.size(); ++tap)
      factor_.taps()[tap] = splat(plan.weights[tap]);
  }

  void set_load(const auto* load) {
    Vec* tap = factor_.taps();
    for (const std::uint32_t node : plan_.loaded) *tap++ = in_lanes(load[node]);
  }

  /// `load` is the one that was last set, and `u` is read at the fixed nodes.
  void solve(const Vec* conductances, const auto* load, const Vec* u) {
    Vec* const taps = factor_.taps();
    for (const auto& drive : plan_.drives)
      taps[drive.tap] = in_lanes(load[plan_.loaded[drive.tap]]);
    for (const auto [tap, edge, fixed_node] : plan_.drives)
      taps[tap] = fused(conductances[edge], u[fixed_node], taps[tap]);
    for (const auto& flow : plan_.flows) taps[flow.tap] = splat(plan_.weights[flow.tap]);
    for (const auto [tap, edge, weight] : plan_.flows)
      taps[tap] = fused(splat(weight), conductances[edge], taps[tap]);
    factor_.compute(conductances);
  }

  /// What the free nodes add to a functional.
  Vec free_part(std::size_t functional) const {
    return factor_.entries()[plan_.elimination.link_to_terminal(1 + functional)];
  }

 private:
  const pde::Condensation& plan_;
  Factor factor_;
};

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
