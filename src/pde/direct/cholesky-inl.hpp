// Forward and back substitution with a factor that is kept.
#if defined(MOBIQ_PDE_CHOLESKY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MOBIQ_PDE_CHOLESKY_INL
#undef MOBIQ_PDE_CHOLESKY_INL
#else
#define MOBIQ_PDE_CHOLESKY_INL
#endif

#include "pde/direct/factor-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

/// The direct solver for the whole solution, with a sample in each lane.
class Cholesky {
 public:
  /// `plan` has no terminals, and must outlive this.
  explicit Cholesky(const pde::Elimination& plan)
      : plan_(plan), factor_(plan), right_(plan.nodes.size() + 1) {}

  void factor(const Vec* conductances) { factor_.compute(conductances); }

  /// Factors, and sets `u` at the free nodes from `load` and from `u` at the fixed ones.
  void solve(const Vec* conductances, const auto* load, Vec* u) {
    factor(conductances);
    for (const std::uint32_t node : plan_.nodes) u[node] = in_lanes(load[node]);
    for (const auto [edge, node, fixed_node, tap] : plan_.anchors)
      u[node] = fused(conductances[edge], u[fixed_node], u[node]);
    substitute_forward(u);
    substitute_back(u);
  }

  /// Solves with the last factor and with 0 at the fixed nodes. The solution replaces the
  /// right-hand side.
  void solve_again(Vec* values, std::size_t nodes) {
    substitute_forward(values);
    for (std::size_t k = 0; k < nodes; ++k) values[k] = splat(0);
    substitute_back(values);
  }

 private:
  using Panel = pde::Elimination::Panel;
  using Row = pde::Elimination::Row;
  enum class Step { forward, backward };

  void substitute_forward(const Vec* values) {
    Vec* right = right_.data();
    for (const std::uint32_t node : plan_.nodes) *right++ = values[node];
    for (const Panel& panel : plan_.panels) run<Step::forward>(panel);
    // The last is the ground.
    *right = splat(0);
  }

  void substitute_back(Vec* u) {
    for (std::size_t p = plan_.panels.size(); p-- > 0;) run<Step::backward>(plan_.panels[p]);
    const Vec* solution = right_.data();
    for (const std::uint32_t node : plan_.nodes) u[node] = *solution++;
  }

  /// Makes the width a constant, so that a row stays in registers.
  template <Step What, std::size_t Width = 1>
  HWY_INLINE void run(const Panel& panel) {
    if constexpr (Width < pde::max_panel_width) {
      if (panel.width > Width) return run<What, Width + 1>(panel);
    }
    if constexpr (What == Step::forward) {
      forward<Width>(panel);
    } else {
      backward<Width>(panel);
    }
  }

  template <std::size_t Width>
  HWY_INLINE void forward(const Panel panel) {
    const Vec* links = factor_.entries() + panel.start;
    const Row* const rows = plan_.rows.data() + panel.first_row;
    Vec* const right = right_.data();
    Vec scaled[Width];
    for (std::size_t j = 0; j < Width; ++j, links += Width) {
      Vec& sum = right[panel.first_unknown + j];
      for (std::size_t k = 0; k < j; ++k) sum = fused(links[k], scaled[k], sum);
      scaled[j] = sum * links[j];
    }
    for (std::size_t i = 0; i < panel.height; ++i, links += Width) {
      Vec sum = right[rows[i].unknown];
      for (std::size_t k = 0; k < Width; ++k) sum = fused(links[k], scaled[k], sum);
      right[rows[i].unknown] = sum;
    }
  }

  template <std::size_t Width>
  HWY_INLINE void backward(const Panel panel) {
    const Vec* const square = factor_.entries() + panel.start;
    const Row* const rows = plan_.rows.data() + panel.first_row;
    Vec* const right = right_.data();
    Vec sums[Width];
    for (std::size_t k = 0; k < Width; ++k) sums[k] = right[panel.first_unknown + k];
    // From the last row, whose value has been known the longest.
    for (std::size_t i = panel.height; i-- > 0;) {
      const Vec value = right[rows[i].unknown];
      for (std::size_t k = 0; k < Width; ++k)
        sums[k] = fused(square[(Width + i) * Width + k], value, sums[k]);
    }
    for (std::size_t j = Width; j-- > 0;) {
      const Vec value = right[panel.first_unknown + j] = sums[j] * square[j * Width + j];
      for (std::size_t k = 0; k < j; ++k) sums[k] = fused(square[j * Width + k], value, sums[k]);
    }
  }

  const pde::Elimination& plan_;
  Factor factor_;
  /// The right-hand side at each unknown, which becomes the solution.
  Vectors right_;
};

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
