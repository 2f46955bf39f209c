// A network with its nodes coloured red and black. Red nodes touch only black ones, so they can be
// eliminated, and an iteration keeps vectors of the black alone. That halves the traffic to memory,
// which is what limits a fine mesh.
#if defined(MOBIQ_PDE_CHECKERBOARD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MOBIQ_PDE_CHECKERBOARD_INL
#undef MOBIQ_PDE_CHECKERBOARD_INL
#else
#define MOBIQ_PDE_CHECKERBOARD_INL
#endif

#include <vector>

#include "pde/solver/network-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

/// The nodes of one colour on a line in x: every other one from `x`, stored from `first` to `end`.
struct ColourRun {
  std::ptrdiff_t first, end, x;
};

/// The nodes of the grid on one line in x, by colour.
struct GridLine {
  ColourRun red, black;
  /// Its place among the lines, and its first node in the grid's own order.
  std::ptrdiff_t number, node;
  bool is_fixed;
};

/// The edges, or arms, of every red node. Arm k of red node i ends at black node i + reach[k].
template <std::ptrdiff_t Dim>
struct Stars {
  static constexpr std::ptrdiff_t arms = 2 * Dim;

  Vec* conductances;
  std::ptrdiff_t reach[arms];

  /// `sum` plus conductance times value, over the arms.
  HWY_INLINE Vec gathered(const Vec* black, std::ptrdiff_t red, Vec sum) const {
    for (std::ptrdiff_t k = 0; k < arms; ++k)
      sum = fused(conductances[red * arms + k], black[red + reach[k]], sum);
    return sum;
  }
  HWY_INLINE void scatter(Vec value, std::ptrdiff_t red, Vec* black) const {
    for (std::ptrdiff_t k = 0; k < arms; ++k)
      black[red + reach[k]] = fused(conductances[red * arms + k], value, black[red + reach[k]]);
  }
};

/// The Schur complement of the red nodes: it reduces a system to the black nodes, multiplies by the
/// reduced matrix, and recovers the red values.
template <std::ptrdiff_t Dim>
class Checkerboard {
 public:
  explicit Checkerboard(const pde::Grid& grid) : grid_(grid) {
    // With an odd pitch, the colour is the parity of the index.
    const auto side = static_cast<std::ptrdiff_t>(grid.cells + 1);
    const std::ptrdiff_t pitch = side | 1;
    pde::for_each_index({}, {1, grid.shape()[1], grid.shape()[2]}, [&](pde::Index at) {
      const auto start = static_cast<std::ptrdiff_t>(at[1] + at[2] * pitch) * pitch;
      const auto number = static_cast<std::ptrdiff_t>(lines_.size());
      at[0] = 1;
      lines_.push_back({{(start + 1) / 2, (start + side + 1) / 2, start % 2},
                        {start / 2, (start + side) / 2, 1 - start % 2},
                        number,
                        number * side,
                        grid.fixed_sides_at(at) > 0});
    });
    size_ = lines_.back().red.end + 1;
    for (std::ptrdiff_t axis = 0, stride = 1; axis < Dim; ++axis, stride *= pitch) {
      stars_.reach[2 * axis] = -(stride + 1) / 2;
      stars_.reach[2 * axis + 1] = (stride - 1) / 2;
    }
    conductances_ = Vectors(size_ * Stars<Dim>::arms);
    stars_.conductances = conductances_.data();
    red_inverse_ = make_vector();
    black_inverse_ = make_vector();
  }

  /// For the nodes of one colour.
  Vectors make_vector() const { return Vectors(size_, -stars_.reach[2 * Dim - 2]); }
  const Stars<Dim>& stars() const { return stars_; }
  /// One over the diagonal, but 0 at a fixed node.
  const Vec* black_inverse() const { return black_inverse_.data(); }

  /// Takes each line through the steps. A step meets a line when the step before has done all of
  /// that line's neighbours, and they are still in the cache.
  template <class... Steps>
  HWY_INLINE void sweep(const Steps&... steps) const {
    const std::size_t lag = Dim == 3 ? grid_.cells + 1 : 1;
    for (std::size_t front = 0; front < lines_.size() + (sizeof...(steps) - 1) * lag; ++front) {
      // Before the first line this wraps around, to past the last.
      std::size_t line = front;
      ((line < lines_.size() ? steps(lines_[line]) : void(), line -= lag), ...);
    }
  }

  void set_conductances(const Vec* conductances) {
    const Network<Dim> net{conductances, static_cast<std::ptrdiff_t>(grid_.cells + 1)};
    const auto first_free = static_cast<std::ptrdiff_t>(grid_.first_free()[0]);
    const auto end_free = static_cast<std::ptrdiff_t>(grid_.end_free()[0]);
    const auto invert = [&](const GridLine& line, ColourRun run, Vec* inverse) HWY_ATTR {
      for (auto i = run.first, x = run.x; i < run.end; ++i, x += 2) {
        if (!line.is_fixed && x >= first_free && x < end_free)
          inverse[i] = splat(1) / net.diagonal(line.node + x);
      }
    };
    sweep([&](const GridLine line) HWY_ATTR {
      invert(line, line.red, red_inverse_.data());
      invert(line, line.black, black_inverse_.data());
      Vec* arm = stars_.conductances + line.red.first * Stars<Dim>::arms;
      for (auto node = line.node + line.red.x; node < line.node + net.side; node += 2) {
        for (std::ptrdiff_t axis = 0; axis < Dim; ++axis) {
          *arm++ = net.before(node, axis);
          *arm++ = net.after(node, axis);
        }
      }
    });
  }

  /// From a right-hand side at all nodes to that of the black ones.
  void reduce(const Vec* right, Vec* black) const {
    const Stars<Dim> stars = stars_;
    const Vec* const inverse = red_inverse_.data();
    sweep(
        [=](const GridLine line) HWY_ATTR {
          const Vec* from = right + line.node + line.black.x;
          for (auto i = line.black.first; i < line.black.end; ++i, from += 2) black[i] = *from;
        },
        [=](const GridLine line) HWY_ATTR {
          const Vec* from = right + line.node + line.red.x;
          for (auto i = line.red.first; i < line.red.end; ++i, from += 2)
            stars.scatter(*from * inverse[i], i, black);
        });
  }

  /// From the solution at the black nodes to all of it, which replaces the right-hand side.
  void expand(const Vec* black, Vec* right) const {
    const Stars<Dim> stars = stars_;
    const Vec* const inverse = red_inverse_.data();
    sweep([=](const GridLine line) HWY_ATTR {
      Vec* to = right + line.node + line.red.x;
      for (auto i = line.red.first; i < line.red.end; ++i, to += 2)
        *to = stars.gathered(black, i, *to) * inverse[i];
      to = right + line.node + line.black.x;
      for (auto i = line.black.first; i < line.black.end; ++i, to += 2) *to = black[i];
    });
  }

  /// Adds the flows through a line's red nodes, at the black potentials `p`, to `outflow`. Over
  /// all lines that is the reduced matrix times `p`.
  HWY_NOINLINE void add_flows(ColourRun red, const Vec* p, Vec* outflow) const {
    constexpr std::ptrdiff_t arms = Stars<Dim>::arms;
    const Stars<Dim> stars = stars_;
    const Vec* const inverse = red_inverse_.data();
    for (auto i = red.first; i < red.end; ++i) {
      const Vec* const c = stars.conductances + i * arms;
      // The rounding error of the red potential would act as a leak from a good conductor, so one
      // step of refinement removes it.
      const Vec rounded = stars.gathered(p, i, splat(0)) * inverse[i];
      Vec drops[arms], leak = splat(0);
      for (std::ptrdiff_t k = 0; k < arms; ++k) {
        drops[k] = p[i + stars.reach[k]] - rounded;
        leak = fused(c[k], drops[k], leak);
      }
      const Vec rest = leak * inverse[i];
      for (std::ptrdiff_t k = 0; k < arms; ++k) {
        Vec& sum = outflow[i + stars.reach[k]];
        sum = fused(c[k], drops[k] - rest, sum);
      }
    }
  }

 private:
  pde::Grid grid_;
  std::vector<GridLine> lines_;
  std::ptrdiff_t size_ = 0;
  Stars<Dim> stars_{};
  Vectors conductances_, red_inverse_, black_inverse_;
};

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
