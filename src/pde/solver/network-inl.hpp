// The stiffness matrix as a network of conductances on a grid's edges, a sample in each lane.
// It has no diagonal: a node's row is the sum of conductance times difference over its edges.
#if defined(MOBIQ_PDE_NETWORK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MOBIQ_PDE_NETWORK_INL
#undef MOBIQ_PDE_NETWORK_INL
#else
#define MOBIQ_PDE_NETWORK_INL
#endif

#include <cstring>

#include "core/columns.hpp"
#include "pde/mesh/grid.hpp"
#include "simd/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

using LaneFlags = std::array<bool, lanes>;

HWY_INLINE hn::Mask<Doubles> mask_of(const LaneFlags& flags) {
  std::array<double, lanes> numbers{};
  std::copy(flags.begin(), flags.end(), numbers.begin());
  return load(numbers.data()) > splat(0);
}

/// A load is either the same for all samples or not.
HWY_INLINE Vec in_lanes(double value) { return splat(value); }
HWY_INLINE Vec in_lanes(Vec values) { return values; }

/// Zeroed vectors, with `margin` more on either side so that stencils need no branches.
class Vectors {
 public:
  Vectors() = default;
  explicit Vectors(std::size_t count, std::size_t margin = 0)
      : size_(count + 2 * margin),
        storage_(1, size_ * lanes),
        data_(reinterpret_cast<Vec*>(storage_[0]) + margin) {}

  Vec* data() const { return data_; }
  void clear() { std::memset(storage_[0], 0, size_ * sizeof(Vec)); }

 private:
  std::size_t size_ = 0;
  Columns storage_;
  Vec* data_ = nullptr;
};

/// `each` vectors for every node.
inline Vectors on_nodes(const pde::Grid& grid, std::size_t each = 1) {
  return Vectors(grid.nodes() * each, grid.stride(grid.dim - 1) * each);
}

/// A view of the conductances on a grid's edges. Edges that would leave the grid have none.
template <std::ptrdiff_t Dim>
struct Network {
  const Vec* conductances;
  /// Nodes a side.
  std::ptrdiff_t side;

  HWY_INLINE std::ptrdiff_t stride(std::ptrdiff_t axis) const {
    return axis == 0 ? 1 : axis == 1 ? side : side * side;
  }
  HWY_INLINE Vec after(std::ptrdiff_t node, std::ptrdiff_t axis) const {
    return conductances[node * Dim + axis];
  }
  HWY_INLINE Vec before(std::ptrdiff_t node, std::ptrdiff_t axis) const {
    return after(node - stride(axis), axis);
  }

  HWY_INLINE Vec diagonal(std::ptrdiff_t node) const {
    Vec sum = splat(0);
    for (std::ptrdiff_t axis = 0; axis < Dim; ++axis) sum += before(node, axis) + after(node, axis);
    return sum;
  }
  /// A row of the matrix times `values`. Differences come first, so that a good conductor at an
  /// even potential adds no rounding error.
  HWY_INLINE Vec outflow(const Vec* values, std::ptrdiff_t node) const {
    Vec sum = splat(0);
    for (std::ptrdiff_t axis = 0; axis < Dim; ++axis) {
      sum = fused(before(node, axis), values[node] - values[node - stride(axis)], sum);
      sum = fused(after(node, axis), values[node] - values[node + stride(axis)], sum);
    }
    return sum;
  }
};

/// Multilinear elements under the trapezoidal rule: an edge conducts as the cells around it do.
/// `cells` are lanes of a block with a ring of zeros, as CoefficientSampler writes it.
template <std::ptrdiff_t Dim>
void assemble(const pde::Grid& grid, const double* cells, Vec* conductances) {
  const auto last = static_cast<std::ptrdiff_t>(grid.cells);
  constexpr auto dx = static_cast<std::ptrdiff_t>(pde::block);
  const std::ptrdiff_t dy = dx * (last + 2), dz = dy * (last + 2);
  const auto count = static_cast<double>(last);
  const Vec scale = splat(Dim == 1 ? count : Dim == 2 ? 0.5 : 0.25 / count);
  for (std::ptrdiff_t z = 0; z <= (Dim > 2 ? last : 0); ++z) {
    for (std::ptrdiff_t y = 0; y <= (Dim > 1 ? last : 0); ++y) {
      // The cell before the node along every axis.
      const double* a = cells + y * dy + z * dz;
      for (std::ptrdiff_t x = 0; x <= last; ++x, a += dx, conductances += Dim) {
        if constexpr (Dim == 1) {
          conductances[0] = scale * load(a + dx);
        } else if constexpr (Dim == 2) {
          const Vec ahead = load(a + dx + dy);
          conductances[0] = scale * (load(a + dx) + ahead);
          conductances[1] = scale * (load(a + dy) + ahead);
        } else {
          const Vec ahead = load(a + dx + dy + dz);
          const Vec xy = load(a + dx + dy), xz = load(a + dx + dz), yz = load(a + dy + dz);
          conductances[0] = scale * ((load(a + dx) + ahead) + (xy + xz));
          conductances[1] = scale * ((load(a + dy) + ahead) + (xy + yz));
          conductances[2] = scale * ((load(a + dz) + ahead) + (xz + yz));
        }
      }
    }
  }
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
