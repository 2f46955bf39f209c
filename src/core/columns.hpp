#pragma once

#include <algorithm>
#include <memory>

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
  Columns(Columns&&) = default;
  Columns& operator=(Columns&&) = default;

  double* operator[](std::size_t column) const { return data_.get() + column * stride_; }
  std::size_t columns() const { return columns_; }
  Nodes nodes(std::size_t size) const { return {data_.get(), size, columns_, stride_}; }
  Values values(std::size_t size) const { return {data_.get(), size, columns_, stride_}; }

  /// Nodes that a model may keep. Call `renew_if_kept` before writing again.
  Nodes nodes_to_keep(std::size_t size) const {
    return {data_.get(), size, columns_, stride_, &data_};
  }
  void renew_if_kept() {
    if (data_.use_count() > 1) data_ = zeros(columns_ * stride_);
  }

 private:
  static std::shared_ptr<double[]> zeros(std::size_t count);

  std::size_t columns_ = 0;
  std::size_t stride_ = 0;
  std::shared_ptr<double[]> data_;
};

}  // namespace mobiq
