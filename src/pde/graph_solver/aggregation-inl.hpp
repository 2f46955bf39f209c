// Flexible conjugate gradients with Notay's K-cycle, a sample in each lane. A lane that has
// converged stands still, so its bits do not depend on its neighbours.
#if defined(MOBIQ_PDE_AGGREGATION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MOBIQ_PDE_AGGREGATION_INL
#undef MOBIQ_PDE_AGGREGATION_INL
#else
#define MOBIQ_PDE_AGGREGATION_INL
#endif

#include "pde/direct/cholesky-inl.hpp"
#include "pde/graph_solver/aggregation.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

class AggregationSolver {
 public:
  /// `plan` must outlive this.
  explicit AggregationSolver(const pde::Aggregation& plan)
      : coarsest_(plan.coarsest), solution_(plan.levels[0].nodes()) {
    for (const pde::AggregationLevel& shape : plan.levels) {
      const std::size_t n = shape.nodes();
      levels_.push_back({shape, Vectors(shape.weights()), Vectors(n), Vectors(n), Vectors(n),
                         Vectors(n), Vectors(n), Vectors(n), Vectors(n)});
    }
  }

  /// Sets `u` at the free nodes, for the right-hand side there. Returns the lanes that have failed.
  hn::Mask<Doubles> solve(const Vec* conductances, const Vec* right, Vec* u) {
    set_weights(conductances);
    const std::vector<std::uint32_t>& node_of = levels_[0].shape.node_of;
    for (std::size_t node = 0; node < node_of.size(); ++node) {
      if (node_of[node] != none) levels_[0].right.data()[node_of[node]] = right[node];
    }
    const auto failed = iterate();
    for (std::size_t node = 0; node < node_of.size(); ++node) {
      if (node_of[node] != none) u[node] = solution_.data()[node_of[node]];
    }
    return failed;
  }

 private:
  static constexpr std::uint32_t none = pde::AggregationLevel::none;
  /// The square of the error's energy norm falls by this.
  static constexpr double tolerance = 1e-19;
  static constexpr int most_iterations = 500;

  struct Level {
    const pde::AggregationLevel& shape;
    Vectors weights, diagonal, inverse, right;
    /// Two directions of a Krylov method, and the matrix times each.
    Vectors first, first_image, second, second_image;
  };

  HWY_INLINE static Vec ratio(Vec above, Vec below) {
    return hn::IfThenElseZero(below > splat(0), above / below);
  }

  static Vec inner(const Vec* a, const Vec* b, std::size_t count) {
    Vec sum = splat(0);
    for (std::size_t i = 0; i < count; ++i) sum = fused(a[i], b[i], sum);
    return sum;
  }

  void set_weights(const Vec* finer) {
    for (Level& level : levels_) {
      const pde::AggregationLevel& shape = level.shape;
      Vec *const weights = level.weights.data(), *const diagonal = level.diagonal.data();
      level.weights.clear();
      for (std::size_t k = 0; k < shape.weight_of.size(); ++k) {
        if (shape.weight_of[k] != none) weights[shape.weight_of[k]] += finer[k];
      }
      for (std::size_t i = 0; i < shape.nodes(); ++i) {
        diagonal[i] = weights[shape.lower.size() + i];
        for (std::uint32_t edge = shape.first[i]; edge < shape.first[i + 1]; ++edge) {
          diagonal[i] += weights[edge];
          diagonal[shape.lower[edge]] += weights[edge];
        }
      }
      for (std::size_t i = 0; i < shape.nodes(); ++i)
        level.inverse.data()[i] = splat(1) / diagonal[i];
      finer = weights;
    }
    coarsest_.factor(finer);
  }

  static void multiply(const Level& level, const Vec* x, Vec* image) {
    const Vec* const weights = level.weights.data();
    const std::uint32_t *const first = level.shape.first.data(), *const lower =
                                                                     level.shape.lower.data();
    for (std::size_t i = 0, n = level.shape.nodes(); i < n; ++i) {
      const Vec own = x[i];
      Vec sum = weights[level.shape.lower.size() + i] * own;
      for (std::uint32_t edge = first[i]; edge < first[i + 1]; ++edge) {
        const Vec flow = weights[edge] * (own - x[lower[edge]]);
        sum += flow;
        image[lower[edge]] -= flow;
      }
      image[i] = sum;
    }
  }

  /// One step of Gauss and Seidel at node i. `above` gathers what higher nodes add to lower ones.
  HWY_INLINE static void relax(const Level& level, std::size_t i, Vec* x, Vec* above) {
    const Vec* const weights = level.weights.data();
    const std::uint32_t* const lower = level.shape.lower.data();
    const std::uint32_t begin = level.shape.first[i], end = level.shape.first[i + 1];
    Vec sum = level.right.data()[i] + above[i];
    for (std::uint32_t edge = begin; edge < end; ++edge)
      sum = fused(weights[edge], x[lower[edge]], sum);
    const Vec value = x[i] = sum * level.inverse.data()[i];
    for (std::uint32_t edge = begin; edge < end; ++edge)
      above[lower[edge]] = fused(weights[edge], value, above[lower[edge]]);
  }

  /// Sets x to about the solution for the level's right-hand side, and `image` to the matrix times
  /// x.
  void cycle(std::size_t depth, Vec* x, Vec* image) {
    const Level& level = levels_[depth];
    const std::size_t n = level.shape.nodes();
    if (depth + 1 == levels_.size()) {
      for (std::size_t i = 0; i < n; ++i) x[i] = level.right.data()[i];
      coarsest_.solve_again(x, n);
      return multiply(level, x, image);
    }
    // After a rising sweep from 0, what the higher nodes have added is the residual.
    for (std::size_t i = 0; i < n; ++i) {
      image[i] = splat(0);
      relax(level, i, x, image);
    }
    Level& next = levels_[depth + 1];
    const std::uint32_t* const aggregate = next.shape.node_of.data();
    next.right.clear();
    for (std::size_t i = 0; i < n; ++i) {
      next.right.data()[aggregate[i]] += image[i];
      image[i] = splat(0);
    }
    solve_roughly(depth + 1);
    for (std::size_t i = 0; i < n; ++i) x[i] += next.first.data()[aggregate[i]];
    for (std::size_t i = n; i-- > 0;) relax(level, i, x, image);
    multiply(level, x, image);
  }

  /// Two steps of conjugate gradients, which leave their solution in `first`.
  void solve_roughly(std::size_t depth) {
    const Level& level = levels_[depth];
    const std::size_t n = level.shape.nodes();
    Vec *const right = level.right.data(), *const first = level.first.data();
    Vec *const image = level.first_image.data(), *const second = level.second.data();
    cycle(depth, first, image);
    if (depth + 1 == levels_.size()) return;
    const Vec energy = inner(first, image, n), step = ratio(inner(first, right, n), energy);
    for (std::size_t i = 0; i < n; ++i) right[i] -= step * image[i];
    cycle(depth, second, level.second_image.data());
    const Vec overlap = inner(second, image, n), shared = ratio(overlap, energy);
    const Vec further = ratio(inner(second, right, n),
                              inner(second, level.second_image.data(), n) - overlap * shared);
    const Vec of_first = step - further * shared;
    for (std::size_t i = 0; i < n; ++i) first[i] = fused(of_first, first[i], further * second[i]);
  }

  hn::Mask<Doubles> iterate() {
    Level& top = levels_[0];
    const std::size_t n = top.shape.nodes();
    Vec *const residual = top.right.data(), *const x = solution_.data();
    Vec *const direction = top.first.data(), *const image = top.first_image.data();
    Vec *const guess = top.second.data(), *const guess_image = top.second_image.data();
    for (Vectors* vectors : {&solution_, &top.first, &top.first_image}) vectors->clear();
    Vec energy = splat(0), total = splat(0);
    auto is_active = hn::FirstN(Doubles{}, lanes);
    for (int iteration = 0; iteration < most_iterations && !hn::AllFalse(Doubles{}, is_active);
         ++iteration) {
      cycle(0, guess, guess_image);
      const Vec shared = ratio(inner(guess, image, n), energy);
      Vec gain = splat(0);
      energy = splat(0);
      for (std::size_t i = 0; i < n; ++i) {
        direction[i] = guess[i] - shared * direction[i];
        image[i] = guess_image[i] - shared * image[i];
        energy = fused(direction[i], image[i], energy);
        gain = fused(direction[i], residual[i], gain);
      }
      const Vec step = hn::IfThenElseZero(is_active, ratio(gain, energy));
      for (std::size_t i = 0; i < n; ++i) {
        x[i] = hn::IfThenElse(is_active, fused(step, direction[i], x[i]), x[i]);
        residual[i] -= step * image[i];
      }
      total += step * gain;
      is_active = hn::AndNot(step * gain <= splat(tolerance) * total, is_active);
    }
    return is_active;
  }

  std::vector<Level> levels_;
  Cholesky coarsest_;
  Vectors solution_;
};

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
