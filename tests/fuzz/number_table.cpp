// Any bytes must be refused with InputError, or give a square matrix or a list of finite numbers.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "core/input/moment_tables.hpp"
#include "core/input/text_file.hpp"
#include "mobiq/core/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace mobiq;
  try {
    const NumberTable table = parse_number_table(
        decode_text({reinterpret_cast<const char*>(data), size}), "fuzz", 50, size % 2 == 1);
    const bool is_list = table.rows.size() == 1 || table.columns == 1;
    const auto [names, values] =
        is_list ? mean_from(table, "fuzz", 2, {"a", "b"}) : covariance_from(table, "fuzz");
    if (values.size() != (is_list ? 2 : table.columns * table.columns)) std::abort();
    if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); }))
      std::abort();
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
