// Any bytes must be refused with InputError, or give a rule that makes points and that reads back
// the same once written.
#include <array>
#include <cstdlib>

#include "core/input/text_file.hpp"
#include "mobiq/core/error.hpp"
#include "mobiq/rule_files/rule_file.hpp"
#include "rules/point_set.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace mobiq;
  Rule rule;
  try {
    rule = parse_rule(decode_text({reinterpret_cast<const char*>(data), size}), "fuzz");
  } catch (const InputError&) {
    return 0;
  }
  const auto* lattice = std::get_if<Lattice>(&rule);
  if (lattice && lattice->points == 0) return 0;
  if (lattice && parse_rule(rule_text(*lattice), "written") != rule) std::abort();
  const std::uint64_t points = rule_points(rule), count = std::min<std::uint64_t>(points, 16);
  const PointSet set(rule, rule_dim(rule), points, {RandomKey(size), !lattice});
  std::array<std::uint64_t, 32> cube{};
  set.generate(rule_dim(rule) - 1, points - count, count, cube.data());
  return 0;
}
