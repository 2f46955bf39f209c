#pragma once

#include <functional>
#include <memory>
#include <mutex>

namespace mobiq::pde {

/// A value that the first thread to ask makes, and all share.
template <class Value>
class Lazy {
 public:
  explicit Lazy(std::function<std::shared_ptr<const Value>()> make) : make_(std::move(make)) {}

  std::shared_ptr<const Value> get() const {
    const std::lock_guard lock(mutex_);
    if (!value_) value_ = make_();
    return value_;
  }

 private:
  std::function<std::shared_ptr<const Value>()> make_;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const Value> value_;
};

}  // namespace mobiq::pde
