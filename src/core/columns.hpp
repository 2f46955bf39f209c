#pragma once

#include <algorithm>
#include <memory>
#include <new>

#include "mobiq/core/batch.hpp"

namespace mobiq {

/// The storage behind a Batch: zeroed, padded and aligned to cache lines.
class Columns {
 public:
  Columns() = default;
  Columns(std::size_t columns, std::size_t capacity)
      : columns_(columns),
        // An odd number of cache lines, so that the columns do not all share a few cache sets.
        stride_(padded(capacity) | batch_padding),
        data_(zeros(columns * stride_)) {}

  double* operator[](std::size_t column) const { return data_.get() + column * stride_; }
  std::size_t columns() const { return columns_; }
  Nodes nodes(std::size_t size) const { return {data_.get(), size, columns_, stride_}; }
  Values values(std::size_t size) const { return {data_.get(), size, columns_, stride_}; }

 private:
  static constexpr std::align_val_t alignment{64};
  /// The deleter of the aligned memory.
  struct Release {
    void operator()(double* data) const { ::operator delete[](data, alignment); }
  };

  static double* zeros(std::size_t count);

  std::size_t columns_ = 0;
  std::size_t stride_ = 0;
  std::unique_ptr<double[], Release> data_;
};

}  // namespace mobiq
