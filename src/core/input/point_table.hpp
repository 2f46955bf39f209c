// Tables of points in space, and of values that were measured at points.
#pragma once

#include <array>
#include <string>
#include <vector>

namespace mobiq {

struct PointTable {
  std::size_t dim = 0;
  std::vector<std::array<double, 3>> points;
};

struct Measured {
  std::array<double, 3> point;
  double value, deviation;
};

/// A row has one to three coordinates. Throws InputError.
PointTable read_points(const std::string& path);

/// A row has `dim` coordinates, a value and perhaps its deviation. If a heading names the columns
/// x, y and z, they may stand anywhere. Throws InputError.
std::vector<Measured> read_measurements(const std::string& path, std::size_t dim);

}  // namespace mobiq
