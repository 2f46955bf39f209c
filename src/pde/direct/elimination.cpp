#include "pde/direct/elimination.hpp"

#include <algorithm>
#include <numeric>
#include <span>

#include "pde/direct/dissection.hpp"

namespace mobiq::pde {
namespace {

using Unknowns = std::vector<std::uint32_t>;
using Panel = Elimination::Panel;

constexpr std::uint32_t not_free = ~std::uint32_t{0};

std::uint32_t narrow(std::size_t value) { return static_cast<std::uint32_t>(value); }

/// The links of each unknown to later ones, to the ground and to the terminals.
struct Matrix {
  struct Link {
    std::uint32_t row, source;
  };
  std::vector<Link> links;
  Unknowns starts{0};

  std::uint32_t size() const { return narrow(starts.size() - 1); }
  /// In rising order of the rows.
  std::span<const Link> column(std::uint32_t k) const {
    return {links.data() + starts[k], links.data() + starts[k + 1]};
  }
};

/// Also numbers the taps, and lists the anchors.
Matrix read_matrix(std::size_t node_count, const Elimination::ForEachNeighbour& for_each_neighbour,
                   const Terminals& terminals, Elimination& plan) {
  const std::uint32_t ground = narrow(plan.nodes.size());
  Unknowns unknown_at(node_count, not_free);
  for (std::uint32_t k = 0; k < ground; ++k) unknown_at[plan.nodes[k]] = k;
  std::vector<Unknowns> taps(terminals.size(), Unknowns(node_count, no_tap));
  for (std::size_t t = 0; t < terminals.size(); ++t) {
    for (const std::uint32_t node : terminals[t]) taps[t][node] = narrow(plan.taps++);
  }
  Matrix matrix;
  std::uint32_t k = 0;
  const Elimination::Visit visit = [&](std::size_t neighbour, std::size_t edge) {
    const std::uint32_t other = unknown_at[neighbour], node = plan.nodes[k];
    if (other != not_free) {
      if (other > k) matrix.links.push_back({other, narrow(2 * edge)});
      return;
    }
    if (plan.anchors.empty() || plan.anchors.back().node != node)
      matrix.links.push_back({ground, narrow(2 * plan.taps++ + 1)});
    plan.anchors.push_back({narrow(edge), node, narrow(neighbour), narrow(plan.taps - 1)});
  };
  for (; k < ground; ++k) {
    for_each_neighbour(plan.nodes[k], visit);
    std::ranges::sort(std::span(matrix.links).subspan(matrix.starts[k]), {}, &Matrix::Link::row);
    for (std::uint32_t t = 0; t < taps.size(); ++t) {
      if (const std::uint32_t tap = taps[t][plan.nodes[k]]; tap != no_tap)
        matrix.links.push_back({ground + 1 + t, 2 * tap + 1});
    }
    matrix.starts.push_back(narrow(matrix.links.size()));
  }
  return matrix;
}

/// Consecutive columns whose patterns nest.
struct Supernode {
  std::uint32_t width;
  /// Its own unknowns and then the later ones that they touch, ascending.
  Unknowns pattern;
  bool is_leaf;
};

std::vector<Supernode> find_supernodes(const Matrix& matrix) {
  std::vector<Supernode> supernodes;
  // What the columns before have added to the pattern of each.
  std::vector<Unknowns> inherited(matrix.size());
  Unknowns merged, pattern;
  const auto merge_into = [&](Unknowns& into, std::span<const std::uint32_t> more) {
    merged.clear();
    std::set_union(into.begin(), into.end(), more.begin(), more.end(), std::back_inserter(merged));
    into = merged;
  };
  for (std::uint32_t k = 0; k < matrix.size(); ++k) {
    pattern.assign(1, k);
    for (const Matrix::Link& link : matrix.column(k)) pattern.push_back(link.row);
    bool is_leaf = inherited[k].empty();
    if (!is_leaf) merge_into(pattern, Unknowns(std::move(inherited[k])));
    if (k > 0) {
      Supernode& last = supernodes.back();
      const auto below = std::span(last.pattern).subspan(last.width);
      // A tap is not worth a panel of its own.
      const auto taps = std::ranges::lower_bound(pattern, matrix.size());
      if (std::includes(below.begin(), below.end(), pattern.begin(), taps)) {
        if (!std::includes(below.begin(), below.end(), taps, pattern.end()))
          merge_into(last.pattern, {taps, pattern.end()});
        ++last.width;
        continue;
      }
      if (!below.empty() && below[0] < matrix.size()) {
        is_leaf = is_leaf && below[0] != k;
        merge_into(below[0] == k ? pattern : inherited[below[0]], below);
      }
    }
    supernodes.push_back({1, pattern, is_leaf});
  }
  return supernodes;
}

/// Where the entries of the factor are. The last panel is the square of the ground and terminals.
struct Layout {
  std::vector<Panel> panels;
  Unknowns panel_of;
  /// Of each panel, from its first unknown on.
  std::vector<std::span<const std::uint32_t>> patterns;

  void add_panel(std::span<const std::uint32_t> pattern, std::uint32_t width,
                 std::uint32_t ground) {
    const auto below = pattern.subspan(width);
    panel_of.insert(panel_of.end(), width, narrow(panels.size()));
    patterns.push_back(pattern);
    panels.push_back({pattern[0], width, narrow(below.size()),
                      narrow(std::ranges::upper_bound(below, ground) - below.begin())});
    panels.back().is_grounded = std::ranges::binary_search(below, ground);
  }
  std::span<const std::uint32_t> below(std::size_t p) const {
    return patterns[p].subspan(panels[p].width);
  }
  std::uint32_t column(std::uint32_t unknown) const {
    const Panel& panel = panels[panel_of[unknown]];
    return panel.start + unknown - panel.first_unknown;
  }
  /// Appends `base` plus the offset of each of the rising `rows` in the column of `unknown`.
  void add_offsets(std::uint32_t unknown, std::span<const std::uint32_t> rows, std::uint32_t base,
                   Unknowns& offsets) const {
    const auto pattern = patterns[panel_of[unknown]];
    auto at = pattern.begin();
    for (const std::uint32_t row : rows) {
      if (*at != row) at = std::lower_bound(at, pattern.end(), row);
      const std::uint32_t place = narrow(at++ - pattern.begin());
      offsets.push_back(offset_unit * (base + place * panels[panel_of[unknown]].width));
    }
  }
};

/// A panel is in use from its first update until it is eliminated. Seen from the last panel
/// backward, those spans nearly nest, so they share a stack. Returns the entries needed.
std::size_t place_panels(bool keeps_factor, Layout& layout) {
  std::vector<Panel>& panels = layout.panels;
  const auto size_of = [](const Panel& panel) {
    return panel.width * (panel.width + panel.height);
  };
  std::size_t entries = size_of(panels.back());
  const std::size_t last = panels.size() - 1;
  if (keeps_factor) {
    for (Panel& panel : std::span(panels).first(last)) {
      panel.start = narrow(entries);
      entries += size_of(panel);
    }
    return entries;
  }
  Unknowns first_use(panels.size());
  std::iota(first_use.begin(), first_use.end(), 0);
  for (std::size_t p = last; p-- > 0;) {
    for (const std::uint32_t row : layout.below(p)) first_use[layout.panel_of[row]] = narrow(p);
  }
  std::vector<std::size_t> stack{last};
  for (std::size_t p = last; p-- > 0;) {
    while (stack.back() != last && first_use[stack.back()] > p) stack.pop_back();
    panels[p].start = panels[stack.back()].start + size_of(panels[stack.back()]);
    entries = std::max<std::size_t>(entries, panels[p].start + size_of(panels[p]));
    stack.push_back(p);
  }
  return entries;
}

/// Rows whose columns are in one panel share their offsets.
void add_rows(std::span<const std::uint32_t> below, bool with_offsets, const Layout& layout,
              Elimination& plan) {
  for (std::size_t j = 0; j < below.size(); ++j) {
    const bool shares = j > 0 && layout.panel_of[below[j]] == layout.panel_of[below[j - 1]];
    plan.rows.push_back({below[j], layout.column(below[j]),
                         shares ? plan.rows.back().first_offset + 1 : narrow(plan.offsets.size())});
    if (with_offsets && !shares)
      layout.add_offsets(below[j], below.subspan(j + 1), 0, plan.offsets);
  }
}

KernelShape shape_of(const Panel& panel, bool is_leaf) {
  const std::uint32_t terminals = panel.height - panel.conducting;
  const bool is_short = panel.width == 1 && panel.conducting <= KernelShape::max_conducting &&
                        terminals <= KernelShape::max_terminals;
  return is_short ? KernelShape{0, is_leaf, panel.conducting, terminals} : KernelShape{panel.width};
}

void add_script(const Matrix& matrix, std::span<const std::uint32_t> below, const Layout& layout,
                Panel& panel, Unknowns& script) {
  const KernelShape shape = KernelShape::numbered(panel.kernel);
  panel.first_word = narrow(script.size());
  for (std::uint32_t k = panel.first_unknown; k < panel.first_unknown + panel.width; ++k) {
    for (const Matrix::Link& link : matrix.column(k)) {
      script.push_back(link.source);
      if (!shape.is_leaf) layout.add_offsets(k, {&link.row, 1}, layout.column(k), script);
    }
  }
  panel.first_target = narrow(script.size());
  for (std::size_t j = 0; shape.width == 0 && j < below.size(); ++j)
    layout.add_offsets(below[j], below.subspan(j + 1), layout.column(below[j]), script);
}

/// Joins a supernode's panels into gangs, where enough rows are left below.
void form_gangs(std::span<Panel> panels) {
  constexpr std::uint32_t least_rows = 24;
  for (std::size_t first = 0; first + 1 < panels.size(); first += max_gang) {
    const auto gang = panels.subspan(first, std::min<std::size_t>(max_gang, panels.size() - first));
    if (gang.back().height < least_rows) return;
    for (Panel& panel : gang) panel.updated = panel.height - gang.back().height;
    gang.back().ends_gang = narrow(gang.size());
  }
}

Unknowns order_on(const Grid& grid) {
  Unknowns order;
  for (const Index& at : nested_dissection(grid)) order.push_back(narrow(grid.node(at)));
  return order;
}

}  // namespace

Elimination::Elimination(const Grid& grid, const Terminals& terminals)
    : Elimination(
          grid.nodes(), order_on(grid),
          [&](std::uint32_t node, const Visit& visit) {
            const std::size_t side = grid.cells + 1;
            grid.for_each_neighbour(
                {node % side, node / side % side, node / side / side},
                [&](const Index& at, std::size_t edge) { visit(grid.node(at), edge); });
          },
          terminals) {}

Elimination::Elimination(std::size_t node_count, std::vector<std::uint32_t> order,
                         const ForEachNeighbour& for_each_neighbour, const Terminals& terminals)
    : nodes(std::move(order)), terminal_count(terminals.size()) {
  const Matrix matrix = read_matrix(node_count, for_each_neighbour, terminals, *this);
  const std::vector<Supernode> supernodes = find_supernodes(matrix);
  const std::uint32_t ground = matrix.size();
  Layout layout;
  for (const auto& [width, pattern, is_leaf] : supernodes) {
    for (std::uint32_t done = 0; done < width; done += max_panel_width) {
      layout.add_panel(std::span(pattern).subspan(done), std::min(width - done, max_panel_width),
                       ground);
    }
  }
  Unknowns never_eliminated(1 + terminals.size());
  std::iota(never_eliminated.begin(), never_eliminated.end(), ground);
  layout.add_panel(never_eliminated, narrow(never_eliminated.size()), ground);
  entries = place_panels(keeps_factor(), layout);

  for (const Supernode& supernode : supernodes) {
    const std::size_t first = panels.size();
    for (std::uint32_t done = 0; done < supernode.width; done += max_panel_width) {
      const auto below = layout.below(panels.size());
      Panel& panel = panels.emplace_back(layout.panels[panels.size()]);
      const KernelShape shape = shape_of(panel, supernode.is_leaf && done == 0);
      // The panels of a supernode share the tail of one list of rows.
      if (done == 0 && (keeps_factor() || shape.width > 0))
        add_rows(below, shape.width > 0, layout, *this);
      panel.first_row = narrow(rows.size()) - panel.height;
      panel.updated = panel.height;
      panel.kernel = shape.number();
      add_script(matrix, below, layout, panel, script);
    }
    form_gangs(std::span(panels).subspan(first));
  }
}

}  // namespace mobiq::pde
