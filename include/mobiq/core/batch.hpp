// The arrays in which a model receives its nodes and returns its values.
#pragma once

#include <cstddef>
#include <memory>
#include <span>

namespace mobiq {

/// Columns of a batch are padded to a multiple of this many points, the widest SIMD vector used.
inline constexpr std::size_t batch_padding = 8;

/// Rounds `points` up to a multiple of `batch_padding`.
constexpr std::size_t padded(std::size_t points) {
  return (points + batch_padding - 1) / batch_padding * batch_padding;
}

/// A view of a batch of points, stored by coordinate: `batch[j][i]` is coordinate j of point i,
/// both from 0. It does not own the values. A column has room for `padded(size())` values, so SIMD
/// code needs no remainder loop; values past `size()` mean nothing.
template <class Value>
class Batch {
 public:
  /// Column j starts at `data + j * stride`. The stride must be at least `padded(size)`.
  /// Whoever gives an `owner` writes to its memory no more while that is shared.
  Batch(Value* data, std::size_t size, std::size_t columns, std::size_t stride,
        const std::shared_ptr<double[]>* owner = nullptr)
      : data_(data), size_(size), columns_(columns), stride_(stride), owner_(owner) {}

  /// The number of points.
  std::size_t size() const { return size_; }
  /// The number of coordinates or outputs.
  std::size_t columns() const { return columns_; }
  /// The distance between the starts of neighbouring columns, in values.
  std::size_t stride() const { return stride_; }
  /// Returns one coordinate or output of all the points. The index is not checked.
  std::span<Value> operator[](std::size_t column) const {
    return {data_ + column * stride_, size_};
  }
  /// The values stay as they are while the returned pointer lives, also after the evaluator has
  /// returned. If it is null, they must be copied to be kept.
  std::shared_ptr<const double[]> keep() const { return owner_ ? *owner_ : nullptr; }

 private:
  Value* data_;
  std::size_t size_;
  std::size_t columns_;
  std::size_t stride_;
  const std::shared_ptr<double[]>* owner_;
};

/// A model's input, with a column for each variable.
using Nodes = Batch<const double>;
/// A model's results, with a column for each output and then for each value of its fields.
using Values = Batch<double>;

}  // namespace mobiq
