// A symmetric V-cycle: red-black Gauss–Seidel once before and once after the coarse correction,
// and Cholesky on the coarsest grid. With the red nodes eliminated, half of each sweep is implied.
#if defined(MOBIQ_PDE_MULTIGRID_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MOBIQ_PDE_MULTIGRID_INL
#undef MOBIQ_PDE_MULTIGRID_INL
#else
#define MOBIQ_PDE_MULTIGRID_INL
#endif

#include <memory>

#include "pde/direct/cholesky-inl.hpp"
#include "pde/solver/checkerboard-inl.hpp"
#include "pde/solver/halving-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

/// The preconditioner of conjugate gradients, with the hierarchy of coarser networks that it needs.
template <std::ptrdiff_t Dim>
class Multigrid {
 public:
  /// `coarsest` is the plan for what is left after `halvings`, at least one.
  Multigrid(const pde::Grid& grid, std::size_t halvings, const pde::Elimination& coarsest)
      : board_(grid),
        residual_(board_.make_vector()),
        correction_(board_.make_vector()),
        line_(grid.cells + 1) {
    for (std::size_t axis = 0; axis < Dim; ++axis) {
      // Sparing each end in turn keeps thin cells from getting ever thinner.
      axes_.emplace_back(axis == 0 ? grid.shape() : pde::Index(axes_.back().shape()), axis,
                         halvings % 2 == 0);
    }
    const pde::Grid coarse{grid.dim, (grid.cells + 1) / 2, grid.fixed};
    if (halvings > 1) {
      coarser_ = std::make_unique<Multigrid>(coarse, halvings - 1, coarsest);
    } else {
      direct_ = std::make_unique<Cholesky>(coarsest);
    }
  }

  const Checkerboard<Dim>& board() const { return board_; }
  /// At the black nodes.
  Vec* residual() const { return residual_.data(); }
  Vec* correction() const { return correction_.data(); }

  void prepare(const Vec* conductances) {
    board_.set_conductances(conductances);
    // Otherwise a NaN of an earlier sample could live on in the margins.
    residual_.clear();
    correction_.clear();
    for (auto& axis : axes_) {
      axis.coarsen(conductances);
      conductances = axis.conductances();
    }
    coarser_ ? coarser_->prepare(conductances) : direct_->factor(conductances);
  }

  /// Sets `correction()` to about the solution for `residual()`. `before` sees the black nodes of
  /// each line before either is touched there, and `after` once the correction is final.
  template <class Before, class After>
  HWY_INLINE void cycle(const Before& before, const After& after) {
    const Vec* const r = residual();
    Vec* const z = correction();
    const Vec* const inverse = board_.black_inverse();
    board_.sweep([&](const GridLine& line) HWY_ATTR { before(line.black); },
                 [&](const GridLine& line) HWY_ATTR { collect_red_residual(line); });
    correct_on_coarse_grid();
    board_.sweep(
        [=](const GridLine line) HWY_ATTR {
          for (auto i = line.black.first; i < line.black.end; ++i) z[i] = r[i];
        },
        [&](const GridLine& line) HWY_ATTR { spread_red_correction(line); },
        [&](const GridLine line) HWY_ATTR {
          for (auto i = line.black.first; i < line.black.end; ++i) z[i] *= inverse[i];
          after(line.black);
        });
  }

 private:
  /// Relaxing the black nodes moves all of the residual to the red.
  HWY_NOINLINE void collect_red_residual(const GridLine line) const {
    constexpr std::ptrdiff_t arms = Stars<Dim>::arms;
    const Stars<Dim> stars = board_.stars();
    const Vec* const r = residual();
    const Vec* const inverse = board_.black_inverse();
    Vec* to = line_.data() + line.black.x;
    for (auto i = line.black.first; i < line.black.end; ++i, to += 2) *to = splat(0);
    to = line_.data() + line.red.x;
    for (auto i = line.red.first; i < line.red.end; ++i, to += 2) {
      Vec sum = splat(0);
      for (std::ptrdiff_t k = 0; k < arms; ++k) {
        const std::ptrdiff_t black = i + stars.reach[k];
        sum = fused(stars.conductances[i * arms + k], r[black] * inverse[black], sum);
      }
      *to = sum;
    }
    axes_[0].collect_row(line.number, line_.data());
  }

  HWY_NOINLINE void spread_red_correction(const GridLine line) const {
    const Stars<Dim> stars = board_.stars();
    Vec* const z = correction();
    axes_[0].interpolate_row(line.number, line_.data());
    const Vec* from = line_.data() + line.red.x;
    for (auto i = line.red.first; i < line.red.end; ++i, from += 2) stars.scatter(*from, i, z);
  }

  HWY_NOINLINE void correct_on_coarse_grid() {
    for (std::size_t axis = 1; axis < Dim; ++axis) axes_[axis].collect(axes_[axis - 1].values());
    Vec* const coarse = axes_.back().values();
    if (coarser_) {
      const auto nothing = [](ColourRun /*black*/) {};
      coarser_->board_.reduce(coarse, coarser_->residual());
      coarser_->cycle(nothing, nothing);
      coarser_->board_.expand(coarser_->correction(), coarse);
    } else {
      direct_->solve_again(coarse, pde::volume(axes_.back().shape()));
    }
    for (std::size_t axis = Dim - 1; axis > 0; --axis)
      axes_[axis].interpolate(axes_[axis - 1].values());
  }

  Checkerboard<Dim> board_;
  Vectors residual_, correction_, line_;
  std::vector<Halving<Dim>> axes_;
  std::unique_ptr<Multigrid> coarser_;
  std::unique_ptr<Cholesky> direct_;
};

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
