#include <bit>

#include "distributions/quantile_table.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "distributions/table_lookup.cpp"
#include <hwy/foreach_target.h>

#include "distributions/kernels-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {
namespace {

HWY_INLINE Vec tabulated_quantile(const QuantileTable& table, Vec tail) {
  const auto gather = [](const double* from, hn::Vec<Signed> index)
                          HWY_ATTR { return hn::GatherIndex(Doubles{}, from, index); };
  auto cell = hn::Zero(Signed{});
  for (std::size_t size = table.starts.size(); size > 1; size -= size / 2) {
    const auto probe = cell + hn::Set(Signed{}, static_cast<std::int64_t>(size / 2));
    const auto reached = gather(table.starts.data(), probe) <= tail;
    cell = hn::IfThenElse(hn::RebindMask(Signed{}, reached), probe, cell);
  }
  const auto row = hn::ShiftLeft<std::countr_zero(QuantileTable::row_size)>(cell);
  const double* rows = table.rows.data();
  const Vec part = (tail - gather(table.starts.data(), cell)) * gather(rows, row);
  const Vec s = fused(hn::Min(hn::Max(part, splat(0)), splat(1)), splat(2), splat(-1));
  Vec x = gather(rows + QuantileTable::degree + 1, row);
  for (std::size_t k = QuantileTable::degree; k > 0; --k) x = fused(x, s, gather(rows + k, row));
  return x;
}

void look_up_quantiles(const QuantileTable& table, QuantileBatch batch) {
  quantiles_by(batch, [&](Vec tail) HWY_ATTR { return tabulated_quantile(table, tail); });
}

}  // namespace
}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mobiq {

HWY_EXPORT(look_up_quantiles);

void look_up_quantiles(const QuantileTable& table, QuantileBatch batch) {
  HWY_DYNAMIC_DISPATCH(look_up_quantiles)(table, batch);
}

}  // namespace mobiq
#endif
