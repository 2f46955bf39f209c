// Any bytes must be refused with InputError, or give points and measurements that are finite.
#include "core/input/point_table.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "core/text.hpp"
#include "mobiq/core/error.hpp"

namespace {

using namespace mobiq;

void insist_on_finite(const std::array<double, 3>& numbers) {
  for (const double number : numbers) {
    if (!std::isfinite(number)) std::abort();
  }
}

void try_as_points(const std::string& path) {
  const PointTable table = read_points(path);
  if (table.dim < 1 || table.dim > 3) std::abort();
  for (const auto& point : table.points) insist_on_finite(point);
}

void try_as_measurements(const std::string& path) {
  for (const auto& [point, value, deviation] : read_measurements(path, 2)) {
    insist_on_finite(point);
    insist_on_finite({value, deviation, 0});
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const int file = memfd_create("table", 0);
  if (ftruncate(file, 0) != 0 || pwrite(file, data, size, 0) != static_cast<ssize_t>(size))
    std::abort();
  for (const auto attempt : {try_as_points, try_as_measurements}) {
    try {
      attempt(concat("/proc/self/fd/", file));
    } catch (const InputError&) {
      continue;
    }
  }
  return 0;
}
