// Each entry gets its updates in the order of the columns, however they are tiled, so the bits do
// not depend on the CPU. If the factor is not kept, a panel leaves zeros behind for the next that
// has its place.
//
// A kept factor starts from the matrix, and a pivot from the ground. At a contrast near 1e16,
// multigrid's results depend on such orders by 1e-8, which could cost checkpoints their sums.
#include <hwy/cache_control.h>

#include <span>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pde/direct/factor.cpp"
#include <hwy/foreach_target.h>

#include "pde/direct/factor-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {
namespace {

using Panel = pde::Elimination::Panel;
using pde::max_panel_width;

/// What the kernels work on.
struct Work {
  const pde::Elimination& plan;
  Vec* entries;
  /// The edges and the taps.
  std::array<const Vec*, 2> sources;
  bool keeps;

  HWY_INLINE const Vec& source(std::uint32_t word) const { return sources[word % 2][word / 2]; }
};

HWY_INLINE Vec& at(Vec* start, std::uint32_t offset) {
  return *reinterpret_cast<Vec*>(reinterpret_cast<char*>(start) +
                                 offset * (sizeof(Vec) / pde::offset_unit));
}

HWY_INLINE void add_sources(const Work& work, const std::uint32_t* word, const std::uint32_t* end) {
  for (; word != end; word += 2) at(work.entries, word[1]) += work.source(word[0]);
}

template <bool IsLeaf, std::size_t Conducting, std::size_t Height>
void eliminate_short(const Work& work, const Panel& panel) {
  Vec* const entries = work.entries;
  Vec* const column = entries + panel.start;
  const std::uint32_t* const sources = work.plan.script.data() + panel.first_word;
  const std::uint32_t* target = work.plan.script.data() + panel.first_target;
  if (!IsLeaf && !work.keeps) add_sources(work, sources, target);
  Vec links[Height + 1], pivot = splat(0);
#pragma GCC unroll 16
  for (std::size_t i = 0; i != Height; ++i)
    links[i] = IsLeaf ? work.source(sources[i]) : column[1 + i];
  if constexpr (Conducting > 0) {
    if (panel.is_grounded) pivot = links[Conducting - 1];
#pragma GCC unroll 16
    for (std::size_t i = 0; i != Conducting - 1; ++i) pivot += links[i];
    if (!panel.is_grounded) pivot += links[Conducting - 1];
  }
  const Vec inverse = splat(1) / pivot;
  if (work.keeps) {
    column[0] = inverse;
    for (std::size_t i = 0; IsLeaf && i != Height; ++i) column[1 + i] = links[i];
  } else if (!IsLeaf) {
#pragma GCC unroll 16
    for (std::size_t i = 0; i != Height; ++i) column[1 + i] = splat(0);
  }
#pragma GCC unroll 16
  for (std::size_t i = 0; i != Height; ++i) {
    const Vec share = links[i] * inverse;
#pragma GCC unroll 16
    for (std::size_t j = i + 1; j != Height; ++j) {
      Vec& entry = at(entries, *target++);
      entry = fused(share, links[j], entry);
    }
  }
}

template <std::size_t Width>
HWY_INLINE void factor_panel(Vec* square, const Panel& panel) {
  Vec* const below = square + Width * Width;
  Vec* const end = below + Width * panel.height;
  // For the pivots, everything outside the square acts as one node.
  Vec outside[Width];
  const Vec* const ground = below + Width * (panel.conducting - (panel.is_grounded ? 1 : 0));
  for (std::size_t k = 0; k < Width; ++k) outside[k] = panel.is_grounded ? ground[k] : splat(0);
  for (const Vec* row = below; row != ground; row += Width) {
    for (std::size_t k = 0; k < Width; ++k) outside[k] += row[k];
  }
  Vec shares[Width][Width];
#pragma GCC unroll 8
  for (std::size_t k = 0; k < Width; ++k) {
    Vec pivot = outside[k];
    for (std::size_t j = k + 1; j < Width; ++j) pivot += square[j * Width + k];
    const Vec inverse = square[k * Width + k] = splat(1) / pivot;
    for (std::size_t j = k + 1; j < Width; ++j) {
      const Vec share = shares[j][k] = square[j * Width + k] * inverse;
      outside[j] = fused(share, outside[k], outside[j]);
      for (std::size_t i = j + 1; i < Width; ++i)
        square[i * Width + j] = fused(share, square[i * Width + k], square[i * Width + j]);
    }
  }
  for (Vec* row = below; Width > 1 && row != end; row += Width) {
    Vec links[Width];
#pragma GCC unroll 8
    for (std::size_t j = 0; j < Width; ++j) {
      links[j] = row[j];
#pragma GCC unroll 8
      for (std::size_t k = 0; k < j; ++k) links[j] = fused(shares[j][k], links[k], links[j]);
      row[j] = links[j];
    }
  }
}

/// Updates the columns of `Count` rows at once, so that each later row is loaded once for all.
template <std::size_t Width, std::size_t Count>
HWY_INLINE void update_columns(const Work& work, const Panel& panel, std::size_t first) {
  Vec* const square = work.entries + panel.start;
  Vec* const links = square + Width * (Width + first);
  const Vec* const end = square + Width * (Width + panel.height);
  Vec shares[Count][Width];
  Vec* columns[Count];
  const std::uint32_t* offsets[Count];
#pragma GCC unroll 4
  for (std::size_t r = 0; r < Count; ++r) {
    const pde::Elimination::Row row = work.plan.rows[panel.first_row + first + r];
    for (std::size_t k = 0; k < Width; ++k)
      shares[r][k] = links[r * Width + k] * square[k * Width + k];
    columns[r] = work.entries + row.column;
    offsets[r] = work.plan.offsets.data() + row.first_offset;
    for (std::size_t other = r + 1; other < Count; ++other) {
      Vec& entry = at(columns[r], *offsets[r]++);
      Vec sum = entry;
      for (std::size_t k = 0; k < Width; ++k)
        sum = fused(shares[r][k], links[other * Width + k], sum);
      entry = sum;
    }
  }
  if (!work.keeps) {
#pragma GCC unroll 32
    for (std::size_t k = 0; k < Count * Width; ++k) links[k] = splat(0);
  }
  std::size_t i = 0;
  for (const Vec* other = links + Count * Width; other != end; other += Width, ++i) {
    Vec* targets[Count];
    Vec sums[Count];
    for (std::size_t r = 0; r < Count; ++r)
      sums[r] = *(targets[r] = &at(columns[r], offsets[r][i]));
    for (std::size_t k = 0; k < Width; ++k) {
      const Vec link = other[k];
      for (std::size_t r = 0; r < Count; ++r) sums[r] = fused(shares[r][k], link, sums[r]);
    }
    for (std::size_t r = 0; r < Count; ++r) *targets[r] = sums[r];
  }
}

/// A panel of a gang updates only the columns of the gang's later panels.
template <std::size_t Width>
void eliminate_panel(const Work& work, const Panel& panel) {
  const std::uint32_t* const script = work.plan.script.data();
  Vec* const square = work.entries + panel.start;
  if (!work.keeps) add_sources(work, script + panel.first_word, script + panel.first_target);
  factor_panel<Width>(square, panel);
  // So many rows of shares fit in the registers, of which AVX-512 has 32.
  constexpr std::size_t together = std::clamp<std::size_t>((lanes == 8 ? 24 : 12) / Width, 1, 4);
  std::size_t row = 0;
  for (; row + together <= panel.updated; row += together)
    update_columns<Width, together>(work, panel, row);
  for (; row < panel.updated; ++row) update_columns<Width, 1>(work, panel, row);
  if (work.keeps || panel.updated < panel.height) return;
#pragma GCC unroll 8
  for (std::size_t j = 0; j < Width; ++j) {
#pragma GCC unroll 8
    for (std::size_t k = 0; k <= j; ++k) square[j * Width + k] = splat(0);
  }
}

/// The updates that a gang of panels makes to the columns below it. Each entry is loaded once
/// for all of them, since a large factor is limited by the traffic to memory.
class GangUpdate {
 public:
  GangUpdate(const Work& work, std::span<const Panel> gang)
      : work_(work), gang_(gang), height_(gang.back().height) {
    for (std::size_t p = 0; p < gang.size(); ++p)
      below_[p] = work.entries + gang[p].start +
                  std::size_t{gang[p].width} * (gang[p].width + gang[p].updated);
  }

  void run() {
    std::size_t first = 0;
    for (; first + tile_columns <= height_; first += tile_columns) update<tile_columns>(first);
    for (; first < height_; ++first) update<1>(first);
    if (work_.keeps) return;
    for (const Panel& panel : gang_)
      std::fill_n(work_.entries + panel.start, panel.width * (panel.width + panel.height),
                  splat(0));
  }

 private:
  /// The sums of a tile, one row of it and a share fill the registers.
  static constexpr std::size_t tile_columns = lanes == 8 ? 6 : 4, tile_rows = lanes == 8 ? 4 : 3;

  template <std::size_t Columns>
  void update(std::size_t first) {
    for (std::size_t c = 0; c < Columns; ++c) {
      const pde::Elimination::Row row = work_.plan.rows[gang_.back().first_row + first + c];
      columns_[c] = work_.entries + row.column;
      first_offsets_[c] = std::size_t{row.first_offset} - (first + c + 1);
      for (std::size_t p = 0; p < gang_.size(); ++p) {
        const Vec* const square = work_.entries + gang_[p].start;
        const std::size_t width = gang_[p].width;
        for (std::size_t k = 0; k < width; ++k)
          shares_[p][k][c] = below_[p][(first + c) * width + k] * square[k * width + k];
      }
    }
    for (std::size_t c = 0; c + 1 < Columns; ++c) {
      for (std::size_t row = first + c + 1; row < first + Columns; ++row) tile<1, 1>(c, row);
    }
    std::size_t row = first + Columns;
    for (; row + tile_rows <= height_; row += tile_rows) tile<Columns, tile_rows>(0, row);
    for (; row < height_; ++row) tile<Columns, 1>(0, row);
  }

  HWY_INLINE Vec& entry(std::size_t column, std::size_t row) const {
    return at(columns_[column], work_.plan.offsets[first_offsets_[column] + row]);
  }

  template <std::size_t Columns, std::size_t Rows>
  HWY_INLINE void tile(std::size_t column, std::size_t row) const {
    Vec sums[Columns][Rows];
#pragma GCC unroll 6
    for (std::size_t c = 0; c < Columns; ++c) {
#pragma GCC unroll 4
      for (std::size_t r = 0; r < Rows; ++r) {
        sums[c][r] = entry(column + c, row + r);
        if (Rows > 1 && row + 2 * Rows <= height_)
          hwy::Prefetch(&entry(column + c, row + r + Rows));
      }
    }
    for (std::size_t p = 0; p < gang_.size(); ++p) {
      const std::size_t width = gang_[p].width;
      const Vec* const links = below_[p] + row * width;
      for (std::size_t k = 0; k < width; ++k) {
        Vec others[Rows];
#pragma GCC unroll 4
        for (std::size_t r = 0; r < Rows; ++r) others[r] = links[r * width + k];
#pragma GCC unroll 6
        for (std::size_t c = 0; c < Columns; ++c) {
          const Vec share = shares_[p][k][column + c];
#pragma GCC unroll 4
          for (std::size_t r = 0; r < Rows; ++r) sums[c][r] = fused(share, others[r], sums[c][r]);
        }
      }
    }
#pragma GCC unroll 6
    for (std::size_t c = 0; c < Columns; ++c) {
#pragma GCC unroll 4
      for (std::size_t r = 0; r < Rows; ++r) entry(column + c, row + r) = sums[c][r];
    }
  }

  const Work& work_;
  std::span<const Panel> gang_;
  std::size_t height_;
  /// Each panel's first row below the gang.
  const Vec* below_[pde::max_gang]{};
  /// These three are for the columns in hand.
  Vec* columns_[tile_columns]{};
  std::size_t first_offsets_[tile_columns]{};
  Vec shares_[pde::max_gang][max_panel_width][tile_columns];
};

using Kernel = void (*)(const Work&, const Panel&);

template <std::size_t Number>
constexpr Kernel kernel_numbered() {
  constexpr pde::KernelShape shape = pde::KernelShape::numbered(Number);
  if constexpr (shape.width > 0) {
    return &eliminate_panel<shape.width>;
  } else {
    return &eliminate_short<shape.is_leaf, shape.conducting, shape.conducting + shape.terminals>;
  }
}

template <std::size_t... Numbers>
constexpr std::array<Kernel, sizeof...(Numbers)> list_kernels(
    std::index_sequence<Numbers...> /*numbers*/) {
  return {kernel_numbered<Numbers>()...};
}

constexpr auto kernels = list_kernels(std::make_index_sequence<pde::KernelShape::count>());

/// The leaves read the edges in an order that the CPU cannot foresee.
HWY_INLINE void prefetch_sources(const Work& work, const Panel& panel) {
  if (!pde::KernelShape::numbered(panel.kernel).is_leaf) return;
  for (std::size_t word = panel.first_word; word < panel.first_target; ++word)
    __builtin_prefetch(&work.source(work.plan.script[word]), 0, 2);
}

}  // namespace

void Factor::compute(const Vec* conductances) {
  const Work work{plan_, entries_.data(), {conductances, taps()}, plan_.keeps_factor()};
  for (const auto& anchor : plan_.anchors) taps()[anchor.tap] = splat(0);
  for (const auto& anchor : plan_.anchors) taps()[anchor.tap] += conductances[anchor.edge];
  const std::size_t square = plan_.terminal_count + 1;
  std::fill_n(work.entries, work.keeps ? plan_.entries : square * square, splat(0));
  for (std::size_t p = 0; work.keeps && p < plan_.panels.size(); ++p) {
    const Panel& panel = plan_.panels[p];
    const std::uint32_t* const script = plan_.script.data();
    if (!pde::KernelShape::numbered(panel.kernel).is_leaf)
      add_sources(work, script + panel.first_word, script + panel.first_target);
  }
  // With fewer panels, the edges are in the second cache anyway.
  constexpr std::size_t cached_panels = 1500, panels_ahead = 32;
  const std::span panels(plan_.panels);
  const std::size_t last_ahead = panels.size() > cached_panels ? panels.size() - panels_ahead : 0;
  for (std::size_t p = 0; p < panels.size(); ++p) {
    if (p < last_ahead) prefetch_sources(work, panels[p + panels_ahead]);
    kernels[panels[p].kernel](work, panels[p]);
    if (const std::size_t size = panels[p].ends_gang; size > 0)
      GangUpdate(work, panels.subspan(p + 1 - size, size)).run();
  }
}

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
