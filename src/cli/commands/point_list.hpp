// The nodes and weights that `points` gives, for any front end.
#pragma once

#include <functional>

#include "mobiq/core/settings.hpp"

namespace mobiq::cli {

/// A row has a node's coordinates and then its weight, or with --cube just the point's coordinates.
struct PointRows {
  std::size_t width = 0;
  std::vector<double> numbers{};
};

/// Gives `take` a batch of rows at a time, until it returns false. Throws InputError.
void list_points(const Settings& settings, const std::function<void(const std::string&)>& warn,
                 const std::function<bool(const PointRows&)>& take);

}  // namespace mobiq::cli
