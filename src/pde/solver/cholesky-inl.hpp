// Sparse Cholesky on a network. A pivot is the sum of the conductances left at its node, after
// Grassmann, Taksar and Heyman (Operations Research 33, 1985). Nothing is subtracted, so the factor
// is right to rounding at any contrast. Negative conductances give the usual factor.
#if defined(MOBIQ_PDE_CHOLESKY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MOBIQ_PDE_CHOLESKY_INL
#undef MOBIQ_PDE_CHOLESKY_INL
#else
#define MOBIQ_PDE_CHOLESKY_INL
#endif

#include "pde/solver/elimination.hpp"
#include "pde/solver/network-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

/// The numerical factorisation and solves for one `Elimination`, with a sample in each lane.
class Cholesky {
 public:
  /// `plan` must outlive this.
  explicit Cholesky(const pde::Elimination& plan)
      : plan_(plan),
        factor_(plan.entries),
        ground_(plan.nodes.size()),
        inverse_(plan.nodes.size()),
        right_(plan.nodes.size()) {}

  /// Factors, and sets `u` at the free nodes from `load` and from `u` at the fixed ones.
  void solve(const Vec* conductances, const auto* load, Vec* u) {
    Vec* const right = right_.data();
    std::size_t k = 0;
    for (const std::uint32_t node : plan_.nodes) right[k++] = in_lanes(load[node]);
    for (const auto [edge, unknown, node] : plan_.anchors)
      right[unknown] = fused(conductances[edge], u[node], right[unknown]);
    factor(conductances);
    substitute_back(u);
  }

  /// Factors, and does the forward substitution on the right-hand side as it goes.
  void factor(const Vec* conductances) {
    Vec* const entries = factor_.data();
    Vec* const ground = ground_.data();
    factor_.clear();
    ground_.clear();
    for (const auto [edge, entry] : plan_.links) entries[entry] = conductances[edge];
    for (const auto [edge, unknown, node] : plan_.anchors) ground[unknown] += conductances[edge];
    for (const Panel& panel : plan_.panels) run<Step::eliminate>(panel);
  }

  /// Solves with the last factor and with 0 at the fixed nodes. The solution replaces the
  /// right-hand side.
  void solve_again(Vec* values, std::size_t nodes) {
    Vec* const right = right_.data();
    std::size_t k = 0;
    for (const std::uint32_t node : plan_.nodes) right[k++] = values[node];
    for (k = 0; k < nodes; ++k) values[k] = splat(0);
    for (const Panel& panel : plan_.panels) run<Step::forward>(panel);
    substitute_back(values);
  }

 private:
  using Panel = pde::Elimination::Panel;
  using Row = pde::Elimination::Row;
  enum class Step { eliminate, forward, backward };

  HWY_INLINE static Vec in_lanes(double value) { return splat(value); }
  HWY_INLINE static Vec in_lanes(Vec values) { return values; }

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
    if constexpr (What == Step::eliminate) {
      factor_panel<Width>(panel);
      update_later_columns<Width>(panel);
    } else if constexpr (What == Step::forward) {
      forward<Width>(panel);
    } else {
      backward<Width>(panel);
    }
  }

  template <std::size_t Width>
  HWY_INLINE static Vec dot(const Vec* a, const Vec* b, Vec sum) {
    for (std::size_t k = 0; k < Width; ++k) sum = fused(a[k], b[k], sum);
    return sum;
  }

  template <std::size_t Width>
  HWY_INLINE void factor_panel(const Panel panel) {
    Vec* const square = factor_.data() + panel.start;
    Vec* const below = square + Width * Width;
    Vec* const end = below + Width * panel.height;
    Vec* const ground = ground_.data() + panel.first_unknown;
    Vec* const right = right_.data() + panel.first_unknown;
    Vec* const inverse = inverse_.data() + panel.first_unknown;

    // For the pivots, everything outside the square acts as one node.
    Vec outside[Width];
    for (std::size_t k = 0; k < Width; ++k) outside[k] = ground[k];
    for (const Vec* row = below; row != end; row += Width) {
      for (std::size_t k = 0; k < Width; ++k) outside[k] += row[k];
    }
    Vec shares[Width][Width];
    for (std::size_t k = 0; k < Width; ++k) {
      Vec pivot = outside[k];
      for (std::size_t j = k + 1; j < Width; ++j) pivot += square[j * Width + k];
      inverse[k] = splat(1) / pivot;
      for (std::size_t j = k + 1; j < Width; ++j) {
        const Vec share = shares[j][k] = square[j * Width + k] * inverse[k];
        outside[j] = fused(share, outside[k], outside[j]);
        ground[j] = fused(share, ground[k], ground[j]);
        right[j] = fused(share, right[k], right[j]);
        for (std::size_t i = j + 1; i < Width; ++i)
          square[i * Width + j] = fused(share, square[i * Width + k], square[i * Width + j]);
      }
    }
    for (Vec* row = below; Width > 1 && row != end; row += Width) {
      Vec links[Width];
      for (std::size_t j = 0; j < Width; ++j) {
        links[j] = row[j];
        for (std::size_t k = 0; k < j; ++k) links[j] = fused(shares[j][k], links[k], links[j]);
        row[j] = links[j];
      }
    }
  }

  template <std::size_t Width>
  HWY_INLINE void update_later_columns(const Panel panel) {
    // So many rows of shares fit in the registers, of which AVX-512 has 32.
    constexpr std::size_t together = std::clamp<std::size_t>((lanes == 8 ? 24 : 12) / Width, 1, 3);
    std::size_t row = 0;
    for (; Width > 2 && row + together <= panel.height; row += together)
      update_columns<Width, together>(panel, row);
    for (; row < panel.height; ++row) update_columns<Width, 1>(panel, row);
  }

  /// Updates the columns of `Count` rows at once, so that each later row is loaded once for all.
  template <std::size_t Width, std::size_t Count>
  HWY_INLINE void update_columns(const Panel panel, std::size_t first) {
    Vec* const entries = factor_.data();
    Vec* const ground = ground_.data();
    Vec* const right = right_.data();
    const Vec* const inverse = inverse_.data() + panel.first_unknown;
    const Vec* const links = entries + panel.start + Width * (Width + first);
    Vec shares[Count][Width];
    Vec* columns[Count];
    const std::uint32_t* offsets[Count];
    for (std::size_t r = 0; r < Count; ++r) {
      const Row row = plan_.rows[panel.first_row + first + r];
      for (std::size_t k = 0; k < Width; ++k) shares[r][k] = links[r * Width + k] * inverse[k];
      ground[row.unknown] =
          dot<Width>(shares[r], ground + panel.first_unknown, ground[row.unknown]);
      right[row.unknown] = dot<Width>(shares[r], right + panel.first_unknown, right[row.unknown]);
      columns[r] = entries + row.column;
      offsets[r] = plan_.offsets.data() + row.first_offset;
      for (std::size_t other = r + 1; other < Count; ++other) {
        Vec& entry = columns[r][*offsets[r]++];
        entry = dot<Width>(shares[r], links + other * Width, entry);
      }
    }
    const Vec* other = links + Count * Width;
    for (std::size_t i = 0; i < panel.height - first - Count; ++i, other += Width) {
      Vec sums[Count];
      for (std::size_t r = 0; r < Count; ++r) sums[r] = columns[r][offsets[r][i]];
      for (std::size_t k = 0; k < Width; ++k) {
        for (std::size_t r = 0; r < Count; ++r) sums[r] = fused(shares[r][k], other[k], sums[r]);
      }
      for (std::size_t r = 0; r < Count; ++r) columns[r][offsets[r][i]] = sums[r];
    }
  }

  template <std::size_t Width>
  HWY_INLINE void forward(const Panel panel) {
    const Vec* links = factor_.data() + panel.start;
    const Vec* const inverse = inverse_.data() + panel.first_unknown;
    const Row* const rows = plan_.rows.data() + panel.first_row;
    Vec* const right = right_.data();
    Vec scaled[Width];
    for (std::size_t j = 0; j < Width; ++j, links += Width) {
      Vec& sum = right[panel.first_unknown + j];
      for (std::size_t k = 0; k < j; ++k) sum = fused(links[k], scaled[k], sum);
      scaled[j] = sum * inverse[j];
    }
    for (std::size_t i = 0; i < panel.height; ++i, links += Width) {
      Vec& sum = right[rows[i].unknown];
      sum = dot<Width>(links, scaled, sum);
    }
  }

  template <std::size_t Width>
  HWY_INLINE void backward(const Panel panel) {
    const Vec* const square = factor_.data() + panel.start;
    const Vec* const inverse = inverse_.data() + panel.first_unknown;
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
      const Vec value = right[panel.first_unknown + j] = sums[j] * inverse[j];
      for (std::size_t k = 0; k < j; ++k) sums[k] = fused(square[j * Width + k], value, sums[k]);
    }
  }

  const pde::Elimination& plan_;
  Vectors factor_;
  /// For each unknown: its conductance to the fixed nodes, one over its pivot, and the right-hand
  /// side, which becomes the solution.
  Vectors ground_, inverse_, right_;
};

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
