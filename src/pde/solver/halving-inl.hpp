// Halves a network along one axis. A dropped node takes its two neighbours' values in proportion
// to its conductances to them, and the coarse matrix is again a network, as in Ashby and Falgout's
// multigrid (Nuclear Science and Engineering 124, 1996).
#if defined(MOBIQ_PDE_HALVING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MOBIQ_PDE_HALVING_INL
#undef MOBIQ_PDE_HALVING_INL
#else
#define MOBIQ_PDE_HALVING_INL
#endif

#include <vector>

#include "pde/solver/network-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

/// One semicoarsening step of multigrid: the coarse network, and the transfers to and from it.
template <std::size_t Dim>
class Halving {
 public:
  /// Of an odd number of cells, the first or the last stays whole.
  Halving(const pde::Index& fine, std::size_t axis, bool spare_first) : shape_(fine), axis_(axis) {
    const std::size_t cells = fine[axis] - 1;
    kept_.push_back(0);
    if (spare_first && cells % 2 == 1) kept_.push_back(1);
    while (kept_.back() < cells) kept_.push_back(std::min(kept_.back() + 2, cells));
    shape_[axis] = kept_.size();
    const std::size_t nodes = pde::volume(shape_), margin = nodes / shape_[Dim - 1];
    inner_ = stride(axis);
    lines_ = nodes / (inner_ * kept_.size());
    conductances_ = Vectors(nodes * Dim, margin * Dim);
    weights_ = Vectors(nodes, margin);
    values_ = Vectors(nodes);
  }

  const pde::Index& shape() const { return shape_; }
  const Vec* conductances() const { return conductances_.data(); }
  /// Room for a value at each coarse node.
  Vec* values() const { return values_.data(); }

  void coarsen(const Vec* fine) {
    Vec* const coarse = conductances_.data();
    Vec* const weights = weights_.data();
    const std::size_t axis = axis_, inner = inner_;
    each_node([&](std::size_t to, std::size_t from, bool drops_next) HWY_ATTR {
      for (std::size_t a = 0; a < Dim; ++a) coarse[to * Dim + a] = fine[from * Dim + a];
      if (!drops_next) return;
      const Vec near = fine[from * Dim + axis], far = fine[(from + inner) * Dim + axis];
      weights[to] = far / (near + far);
      coarse[to * Dim + axis] = near * weights[to];
    });
    // An edge between dropped nodes goes to a side only as far as both its ends follow that side.
    // Otherwise it could bridge a thin barrier, and hide an error behind it.
    for (std::size_t across = 0; across < Dim; ++across) {
      if (across == axis) continue;
      const std::size_t step = stride(across);
      each_node([&](std::size_t to, std::size_t from, bool drops_next) HWY_ATTR {
        if (!drops_next) return;
        const Vec edge = fine[(from + inner) * Dim + across];
        const Vec here = weights[to], there = weights[to + step];
        coarse[to * Dim + across] += edge * harmonic_mean(splat(1) - here, splat(1) - there);
        coarse[(to + inner) * Dim + across] += edge * harmonic_mean(here, there);
      });
    }
  }

  /// The transpose of interpolation, into `values()`.
  void collect(const Vec* fine) const {
    for (std::size_t line = 0; line < lines_; ++line)
      collect_line(line, inner_, fine + line * fine_side() * inner_);
  }
  /// From `values()`.
  void interpolate(Vec* fine) const {
    for (std::size_t line = 0; line < lines_; ++line)
      interpolate_line(line, inner_, fine + line * fine_side() * inner_);
  }
  /// The same for one row, if the axis is x.
  HWY_INLINE void collect_row(std::size_t row, const Vec* fine) const {
    collect_line(row, 1, fine);
  }
  HWY_INLINE void interpolate_row(std::size_t row, Vec* fine) const {
    interpolate_line(row, 1, fine);
  }

 private:
  HWY_INLINE static Vec harmonic_mean(Vec a, Vec b) {
    return (a + a) * b / (a + b + splat(0x1p-1000));
  }

  std::size_t fine_side() const { return kept_.back() + 1; }
  std::size_t stride(std::size_t axis) const {
    return axis == 0 ? 1 : axis == 1 ? shape_[0] : shape_[0] * shape_[1];
  }

  template <class Visit>
  HWY_INLINE void each_node(const Visit& visit) const {
    std::size_t to = 0;
    for (std::size_t line = 0; line < lines_; ++line) {
      for (std::size_t k = 0; k < kept_.size(); ++k) {
        const bool drops_next = k + 1 < kept_.size() && kept_[k + 1] == kept_[k] + 2;
        const std::size_t from = (line * fine_side() + kept_[k]) * inner_;
        for (std::size_t i = 0; i < inner_; ++i) visit(to++, from + i, drops_next);
      }
    }
  }

  HWY_INLINE void collect_line(std::size_t line, std::size_t inner, const Vec* fine) const {
    const std::size_t count = kept_.size();
    const std::size_t* const kept = kept_.data();
    const Vec* weights = weights_.data() + line * count * inner;
    Vec* coarse = values() + line * count * inner;
    for (std::size_t i = 0; i < inner; ++i) coarse[i] = fine[i];
    for (std::size_t k = 1; k < count; ++k, coarse += inner, weights += inner) {
      const Vec* const next = fine + kept[k] * inner;
      if (kept[k] == kept[k - 1] + 1) {
        for (std::size_t i = 0; i < inner; ++i) coarse[inner + i] = next[i];
        continue;
      }
      const Vec* const dropped = next - inner;
      for (std::size_t i = 0; i < inner; ++i) {
        coarse[i] = fused(splat(1) - weights[i], dropped[i], coarse[i]);
        coarse[inner + i] = fused(weights[i], dropped[i], next[i]);
      }
    }
  }

  HWY_INLINE void interpolate_line(std::size_t line, std::size_t inner, Vec* fine) const {
    const std::size_t count = kept_.size();
    const std::size_t* const kept = kept_.data();
    const Vec* weights = weights_.data() + line * count * inner;
    const Vec* coarse = values() + line * count * inner;
    for (std::size_t k = 0; k < count; ++k, coarse += inner, weights += inner) {
      Vec* const here = fine + kept[k] * inner;
      for (std::size_t i = 0; i < inner; ++i) here[i] = coarse[i];
      if (k + 1 == count || kept[k + 1] == kept[k] + 1) continue;
      for (std::size_t i = 0; i < inner; ++i)
        here[inner + i] = fused(weights[i], coarse[inner + i], (splat(1) - weights[i]) * coarse[i]);
    }
  }

  pde::Index shape_;
  std::size_t axis_;
  /// The nodes form `lines_` by `kept_.size()` by `inner_`, the last varying fastest.
  std::size_t lines_ = 0, inner_ = 0;
  std::vector<std::size_t> kept_;
  Vectors conductances_, values_;
  /// For the dropped node after each coarse node, the interpolation weight of the next coarse node.
  Vectors weights_;
};

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
