#include "core/columns.hpp"

#include <sys/mman.h>

#include <new>

namespace mobiq {
namespace {

/// With small pages, a large solver spends much of its time on their faults and addresses.
void ask_for_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = std::size_t{1} << 21;
  if (std::align(huge_page, huge_page, start, bytes) != nullptr)
    madvise(start, bytes - bytes % huge_page, MADV_HUGEPAGE);
#endif
}

}  // namespace

std::shared_ptr<double[]> Columns::zeros(std::size_t count) {
  static constexpr std::align_val_t alignment{64};
  auto* const data = new (alignment) double[count];
  ask_for_huge_pages(data, count * sizeof(double));
  std::fill_n(data, count, 0.0);
  return {data, [](double* memory) { ::operator delete[](memory, alignment); }};
}

}  // namespace mobiq
