#include "pde/solver/elimination.hpp"

#include <algorithm>
#include <span>

#include "pde/solver/dissection.hpp"

namespace mobiq::pde {
namespace {

using Unknowns = std::vector<std::uint32_t>;

constexpr std::uint32_t not_free = ~std::uint32_t{0};

std::uint32_t narrow(std::size_t value) { return static_cast<std::uint32_t>(value); }

/// Consecutive columns whose patterns nest.
struct Supernode {
  std::uint32_t width;
  /// Its own unknowns and then the later ones that they touch, ascending.
  Unknowns pattern;
};

std::vector<Supernode> find_supernodes(const Elimination::ForEachNeighbour& for_each_neighbour,
                                       const Unknowns& order, const Unknowns& unknown_at) {
  std::vector<Supernode> supernodes;
  // What the columns before have added to the pattern of each.
  std::vector<Unknowns> inherited(order.size());
  Unknowns merged;
  const auto merge_into = [&](Unknowns& into, std::span<const std::uint32_t> more) {
    merged.clear();
    std::set_union(into.begin(), into.end(), more.begin(), more.end(), std::back_inserter(merged));
    into = merged;
  };
  for (std::uint32_t k = 0; k < order.size(); ++k) {
    Unknowns pattern{k};
    for_each_neighbour(order[k], [&](std::size_t neighbour, std::size_t /*edge*/) {
      const std::uint32_t other = unknown_at[neighbour];
      if (other != not_free && other > k) pattern.push_back(other);
    });
    std::sort(pattern.begin(), pattern.end());
    merge_into(pattern, Unknowns(std::move(inherited[k])));
    if (k > 0) {
      Supernode& last = supernodes.back();
      const auto below = std::span(last.pattern).subspan(last.width);
      if (std::includes(below.begin(), below.end(), pattern.begin(), pattern.end())) {
        ++last.width;
        continue;
      }
      if (!below.empty()) merge_into(below[0] == k ? pattern : inherited[below[0]], below);
    }
    supernodes.push_back({1, std::move(pattern)});
  }
  return supernodes;
}

/// Where the entries of the factor are.
struct Layout {
  const std::vector<Elimination::Panel>& panels;
  Unknowns panel_of;
  /// Of each panel, from its first unknown on.
  std::vector<std::span<const std::uint32_t>> patterns;

  std::uint32_t column(std::uint32_t unknown) const {
    const Elimination::Panel& panel = panels[panel_of[unknown]];
    return panel.start + unknown - panel.first_unknown;
  }
  std::uint32_t offset(std::uint32_t unknown, std::uint32_t row) const {
    const auto pattern = patterns[panel_of[unknown]];
    return narrow(std::lower_bound(pattern.begin(), pattern.end(), row) - pattern.begin()) *
           panels[panel_of[unknown]].width;
  }
};

/// Rows whose columns are in one panel share their offsets.
void add_rows(std::span<const std::uint32_t> below, const Layout& layout, Elimination& plan) {
  for (std::size_t j = 0; j < below.size(); ++j) {
    const bool shares = j > 0 && layout.panel_of[below[j]] == layout.panel_of[below[j - 1]];
    plan.rows.push_back({below[j], layout.column(below[j]),
                         shares ? plan.rows.back().first_offset + 1 : narrow(plan.offsets.size())});
    for (std::size_t i = j + 1; !shares && i < below.size(); ++i)
      plan.offsets.push_back(layout.offset(below[j], below[i]));
  }
}

Unknowns order_on(const Grid& grid) {
  Unknowns order;
  for (const Index& at : nested_dissection(grid)) order.push_back(narrow(grid.node(at)));
  return order;
}

}  // namespace

Elimination::Elimination(const Grid& grid)
    : Elimination(grid.nodes(), order_on(grid), [&](std::uint32_t node, const Visit& visit) {
        const std::size_t side = grid.cells + 1;
        grid.for_each_neighbour(
            {node % side, node / side % side, node / side / side},
            [&](const Index& at, std::size_t edge) { visit(grid.node(at), edge); });
      }) {}

Elimination::Elimination(std::size_t node_count, std::vector<std::uint32_t> order,
                         const ForEachNeighbour& for_each_neighbour)
    : nodes(std::move(order)) {
  Unknowns unknown_at(node_count, not_free);
  for (std::uint32_t k = 0; k < nodes.size(); ++k) unknown_at[nodes[k]] = k;
  const std::vector<Supernode> supernodes = find_supernodes(for_each_neighbour, nodes, unknown_at);

  // The panels of a supernode share the tail of one list of rows.
  Layout layout{panels, {}, {}};
  std::size_t row_count = 0;
  for (const auto& [width, pattern] : supernodes) {
    for (std::uint32_t done = 0; done < width; done += max_panel_width) {
      const std::uint32_t columns = std::min(width - done, max_panel_width);
      const std::uint32_t height = narrow(pattern.size()) - done - columns;
      if (done == 0) row_count += height;
      layout.panel_of.insert(layout.panel_of.end(), columns, narrow(panels.size()));
      layout.patterns.push_back(std::span(pattern).subspan(done));
      panels.push_back(
          {pattern[done], columns, height, narrow(entries), narrow(row_count - height)});
      entries += std::size_t{columns} * (columns + height);
    }
  }
  for (const auto& [width, pattern] : supernodes)
    add_rows(std::span(pattern).subspan(std::min(width, max_panel_width)), layout, *this);

  for (std::uint32_t k = 0; k < nodes.size(); ++k) {
    for_each_neighbour(nodes[k], [&](std::size_t neighbour, std::size_t edge) {
      const std::uint32_t other = unknown_at[neighbour];
      if (other == not_free) {
        anchors.push_back({narrow(edge), k, narrow(neighbour)});
      } else if (other > k) {
        links.push_back({narrow(edge), layout.column(k) + layout.offset(k, other)});
      }
    });
  }
}

}  // namespace mobiq::pde
