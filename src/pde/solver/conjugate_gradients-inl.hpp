// Conjugate gradients on the black nodes, with a multigrid preconditioner. Each lane stops by its
// own test and then takes steps of length 0, so its bits do not depend on the others.
#if defined(MOBIQ_PDE_CONJUGATE_GRADIENTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MOBIQ_PDE_CONJUGATE_GRADIENTS_INL
#undef MOBIQ_PDE_CONJUGATE_GRADIENTS_INL
#else
#define MOBIQ_PDE_CONJUGATE_GRADIENTS_INL
#endif

#include <algorithm>

#include "pde/solver/multigrid-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

/// The iterative solver. It restarts from the true residual where the contrast is high.
template <std::ptrdiff_t Dim>
class ConjugateGradients {
 public:
  ConjugateGradients(const pde::Grid& grid, std::size_t halvings, const pde::Elimination& coarsest)
      : grid_(grid),
        multigrid_(grid, halvings, coarsest),
        everywhere_(grid.nodes()),
        change_(multigrid_.board().make_vector()),
        direction_(multigrid_.board().make_vector()) {}

  /// Sets `u` at the free nodes, and tells which lanes have converged. `contrasts` are the ratios
  /// of the coefficient's extremes.
  LaneFlags solve(const Vec* conductances, const double* load, const double* contrasts, Vec* u) {
    multigrid_.prepare(conductances);
    each_free_node([u](std::ptrdiff_t i) HWY_ATTR { u[i] = splat(0); });
    LaneFlags converged{};
    for (int start = 0; start < max_starts && std::ranges::count(converged, false) > 0; ++start) {
      const auto finished = mask_of(converged);
      start_from({conductances, static_cast<std::ptrdiff_t>(grid_.cells + 1)}, load, u);
      iterate(contrasts, converged);
      Vec* const change = everywhere_.data();
      multigrid_.board().expand(change_.data(), change);
      each_free_node([=](std::ptrdiff_t i)
                         HWY_ATTR { u[i] = hn::IfThenElse(finished, u[i], u[i] + change[i]); });
    }
    return converged;
  }

  /// The number of multigrid cycles since construction.
  std::size_t cycles() const { return cycles_; }

 private:
  using Numbers = std::array<double, lanes>;

  /// A lane stops when max |z| ≤ tolerance × max |u|. Here z, one cycle's correction for the
  /// residual r, estimates the error.
  static constexpr double tolerance = 1e-10;
  /// Above this contrast the updated residual may drift from the true one, so a lane has converged
  /// only if it passes the test right after a restart.
  static constexpr double trusted_contrast = 1e4;
  static constexpr int max_starts = 4;
  static constexpr int max_steps = 150;

  /// For each lane, r · z and max |z|.
  struct Error {
    Numbers energy, largest;
  };

  template <class Visit>
  HWY_INLINE void each_free_node(const Visit& visit) const {
    const auto first = static_cast<std::ptrdiff_t>(grid_.first_free()[0]);
    const auto end = static_cast<std::ptrdiff_t>(grid_.end_free()[0]);
    multigrid_.board().sweep([&](const GridLine line) HWY_ATTR {
      for (auto x = first; !line.is_fixed && x < end; ++x) visit(line.node + x);
    });
  }

  void start_from(const Network<Dim> net, const double* load, const Vec* u) {
    everywhere_.clear();
    change_.clear();
    direction_.clear();
    Vec* const residual = everywhere_.data();
    Vec largest = splat(0);
    each_free_node([&](std::ptrdiff_t i) HWY_ATTR {
      residual[i] = splat(load[i]) - net.outflow(u, i);
      largest = hn::Max(largest, hn::Abs(u[i]));
    });
    store(largest, largest_value_.data());
    multigrid_.board().reduce(residual, multigrid_.residual());
  }

  void iterate(const double* contrasts, LaneFlags& converged) {
    LaneFlags stopped = converged;
    Numbers length{}, last_energy{};
    for (int step = 0;; ++step) {
      const Error error = advance_residual(length);
      Numbers turn{};
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        if (stopped[lane]) continue;
        // A restart is allowed twice the tolerance, so that rounding does not undo a narrow pass.
        const double allowed = (step == 0 ? 2 : 1) * tolerance * largest_value_[lane];
        const bool small = std::isfinite(error.energy[lane]) && error.largest[lane] <= allowed;
        converged[lane] = small && (step == 0 || contrasts[lane] <= trusted_contrast);
        stopped[lane] = small || !(error.energy[lane] > 0) || step == max_steps;
        if (!stopped[lane] && step > 0) turn[lane] = error.energy[lane] / last_energy[lane];
      }
      if (std::ranges::count(stopped, false) == 0) return finish(length);
      const Numbers curvature = next_direction(length, turn);
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        stopped[lane] = stopped[lane] || !(curvature[lane] > 0);
        length[lane] = stopped[lane] ? 0 : error.energy[lane] / curvature[lane];
      }
      last_energy = error.energy;
    }
  }

  /// Sets r -= length × A p, with A p taken from the correction's storage, and runs a cycle for z.
  Error advance_residual(const Numbers& length) {
    ++cycles_;
    Vec* const r = multigrid_.residual();
    const Vec* const z = multigrid_.correction();
    Vec energy = splat(0), largest = splat(0);
    multigrid_.cycle(
        [=, back = hn::Neg(load(length.data()))](ColourRun run) HWY_ATTR {
          for (auto i = run.first; i < run.end; ++i) r[i] = fused(back, z[i], r[i]);
        },
        [&](ColourRun run) HWY_ATTR {
          Vec sum = splat(0), most = largest;
          for (auto i = run.first; i < run.end; ++i) {
            sum += r[i] * z[i];
            most = hn::Max(most, hn::Abs(z[i]));
          }
          energy += sum;
          largest = most;
        });
    Error error{};
    store(energy, error.energy.data());
    store(largest, error.largest.data());
    return error;
  }

  /// Sets change += length × p, and then p = z + turn × p. Leaves A p in the correction's storage,
  /// and returns p · A p.
  Numbers next_direction(const Numbers& length, const Numbers& turn) {
    Vec* const z = multigrid_.correction();
    Vec* const p = direction_.data();
    Vec* const change = change_.data();
    const Checkerboard<Dim>& board = multigrid_.board();
    Vec total = splat(0);
    board.sweep(
        [&](const GridLine line) HWY_ATTR {
          const Vec forward = load(length.data()), kept = load(turn.data());
          Vec largest = load(largest_value_.data());
          for (auto i = line.black.first; i < line.black.end; ++i) {
            const Vec value = change[i] = fused(forward, p[i], change[i]);
            largest = hn::Max(largest, hn::Abs(value));
            p[i] = fused(kept, p[i], z[i]);
            z[i] = splat(0);
          }
          store(largest, largest_value_.data());
        },
        [&](const GridLine& line) HWY_ATTR { board.add_flows(line.red, p, z); },
        [&](const GridLine line) HWY_ATTR {
          Vec sum = splat(0);
          for (auto i = line.black.first; i < line.black.end; ++i) sum += p[i] * z[i];
          total += sum;
        });
    Numbers curvature{};
    store(total, curvature.data());
    return curvature;
  }

  /// Adds the last step to the change, and the last cycle's correction too, since it is at hand.
  void finish(const Numbers& length) {
    multigrid_.board().sweep([forward = load(length.data()), z = multigrid_.correction(),
                              p = direction_.data(), change = change_.data()](const GridLine line)
                                 HWY_ATTR {
                                   for (auto i = line.black.first; i < line.black.end; ++i)
                                     change[i] = fused(forward, p[i], change[i]) + z[i];
                                 });
  }

  pde::Grid grid_;
  Multigrid<Dim> multigrid_;
  /// At all nodes: the residual at a start, and then the change in u.
  Vectors everywhere_;
  /// At the black nodes.
  Vectors change_, direction_;
  Numbers largest_value_{};
  std::size_t cycles_ = 0;
};

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
