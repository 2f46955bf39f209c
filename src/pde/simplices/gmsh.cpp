#include "pde/simplices/gmsh.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>

#include "core/input/text_file.hpp"
#include "core/require.hpp"

namespace mobiq::pde {
namespace {

using Shape = GmshFile::Shape;

struct ElementType {
  Shape shape;
  std::size_t nodes;
};

/// Gmsh's types 1 to 31, which have all orders up to the second, and some up to the fifth.
constexpr auto element_types = [] {
  using enum GmshFile::Shape;
  // clang-format off
  return std::to_array<ElementType>({
      {line, 2}, {triangle, 3}, {quadrilateral, 4}, {tetrahedron, 4}, {hexahedron, 8}, {prism, 6},
      {pyramid, 5}, {line, 3}, {triangle, 6}, {quadrilateral, 9}, {tetrahedron, 10},
      {hexahedron, 27}, {prism, 18}, {pyramid, 14}, {point, 1}, {quadrilateral, 8},
      {hexahedron, 20}, {prism, 15}, {pyramid, 13}, {triangle, 9}, {triangle, 10}, {triangle, 12},
      {triangle, 15}, {triangle, 15}, {triangle, 21}, {line, 4}, {line, 5}, {line, 6},
      {tetrahedron, 20}, {tetrahedron, 35}, {tetrahedron, 56}});
  // clang-format on
}();

constexpr std::string_view blanks = " \t\r\n";

/// Takes numbers from the front of a file, as words or as bytes.
class GmshCursor {
 public:
  explicit GmshCursor(std::string_view bytes) : whole_(bytes), rest_(bytes) {}

  bool is_binary = false, is_swapped = false;
  std::size_t size_bytes = 8;
  std::string section;

  [[noreturn]] void refuse(const std::string& what) const {
    const std::string_view read = whole_.substr(0, whole_.size() - rest_.size());
    throw InputError(concat("is damaged in its $", section, ", at ",
                            is_binary ? concat("byte ", read.size())
                                      : concat("line ", std::ranges::count(read, '\n') + 1),
                            ": ", what, "; write it again"));
  }

  std::string_view word() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(blanks), rest_.size()));
    const std::string_view found = rest_.substr(0, rest_.find_first_of(blanks));
    rest_.remove_prefix(found.size());
    return found;
  }

  std::string_view rest_of_line() {
    const std::string_view found = rest_.substr(0, rest_.find(is_binary ? '\n' : line_end()));
    rest_.remove_prefix(std::min(found.size() + 1, rest_.size()));
    return trimmed(found);
  }

  template <class Number>
  Number written() {
    std::string_view text = word();
    if (text.empty()) refuse("the file is cut short");
    if (text.starts_with('+')) text.remove_prefix(1);
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size())
      refuse(concat(in_quotes(text), " is not the number that belongs there"));
    return value;
  }

  template <class Number>
  Number next() {
    if (!is_binary) return written<Number>();
    if (rest_.size() < sizeof(Number)) refuse("the file is cut short");
    std::array<char, sizeof(Number)> bytes{};
    rest_.remove_prefix(rest_.copy(bytes.data(), bytes.size()));
    if (is_swapped) std::ranges::reverse(bytes);
    Number value{};
    std::memcpy(&value, bytes.data(), sizeof value);
    return value;
  }

  std::int64_t integer() { return is_binary ? next<std::int32_t>() : written<std::int64_t>(); }
  std::int64_t size() {
    return is_binary && size_bytes == 4 ? next<std::int32_t>() : next<std::int64_t>();
  }

  /// Each of so many items takes a byte or more.
  std::size_t count(std::int64_t items) const {
    if (items < 0 || static_cast<std::size_t>(items) > rest_.size())
      refuse(concat("the file is cut short, or its count of ", items, " is wrong"));
    return static_cast<std::size_t>(items);
  }

  void end_section() {
    if (word() != "$End" + section) refuse("it does not end where its count says");
  }

  void skip_section() {
    const std::size_t end = rest_.find("$End" + section);
    if (end == std::string_view::npos) refuse("the file is cut short");
    rest_.remove_prefix(end);
  }

 private:
  char line_end() const { return whole_.find('\n') == std::string_view::npos ? '\r' : '\n'; }

  std::string_view whole_, rest_;
};

class GmshReader {
 public:
  explicit GmshReader(std::string_view bytes) : in_(bytes) {}

  GmshFile read() {
    bool has_format = false;
    for (std::string_view start; !(start = in_.word()).empty(); in_.end_section()) {
      require(
          has_format || start == "$MeshFormat" || start == "$Comments",
          "is not a Gmsh mesh, which starts with $MeshFormat; make one with 'gmsh -2 FILE.geo', "
          "or convert it with meshio");
      if (!start.starts_with('$')) in_.refuse(concat(in_quotes(start), " follows its end"));
      in_.section = start.substr(1);
      in_.rest_of_line();
      has_format = has_format || start == "$MeshFormat";
      read_section();
    }
    require(!file_.nodes.empty() && !file_.elements.empty(),
            "has no $Nodes or no $Elements; mesh the geometry before saving it");
    return std::move(file_);
  }

 private:
  void read_section() {
    const std::string& name = in_.section;
    require(name != "PartitionedEntities",
            "is partitioned; save it whole, since each rank solves on all of it");
    if (name == "MeshFormat") return read_format();
    if (name == "PhysicalNames") return read_names();
    if (name == "Entities") return read_entities();
    if (name == "Nodes") return is_version_2_ ? read_nodes_2() : read_nodes_4();
    if (name == "Elements") return is_version_2_ ? read_elements_2() : read_elements_4();
    in_.skip_section();
  }

  void read_format() {
    const auto version = in_.written<double>();
    is_version_2_ = version >= 2 && version < 3;
    require(is_version_2_ || version == 4.1, "has Gmsh's format ", version,
            "; save it with -format msh41 or msh22");
    const bool is_binary = in_.written<int>() != 0;
    in_.size_bytes = in_.written<std::size_t>();
    in_.is_binary = is_binary;
    in_.rest_of_line();
    if (!is_binary) return;
    const auto one = in_.next<std::uint32_t>();
    in_.is_swapped = one == 1U << 24;
    if ((one != 1 && !in_.is_swapped) ||
        (in_.size_bytes != 8 && (is_version_2_ || in_.size_bytes != 4)))
      in_.refuse("its binary numbers are of no known kind");
  }

  void read_names() {
    for (std::size_t left = in_.count(in_.written<std::int64_t>()); left > 0; --left) {
      const auto dim = in_.written<std::int64_t>(), tag = in_.written<std::int64_t>();
      std::string_view name = in_.rest_of_line();
      if (name.size() >= 2 && name.front() == '"' && name.back() == '"')
        name = trimmed(name.substr(1, name.size() - 2));
      if (!name.empty()) file_.names[{dim, tag}] = name;
    }
  }

  std::size_t add_group_set(std::vector<std::int64_t> tags) {
    const auto [entry, is_new] = known_sets_.try_emplace(tags, file_.group_sets.size());
    if (is_new) file_.group_sets.push_back(std::move(tags));
    return entry->second;
  }

  /// A negative tag only turns the group's orientation.
  std::int64_t group_tag() {
    const std::int64_t tag = in_.integer();
    return tag < 0 ? -std::max(tag, -INT64_MAX) : tag;
  }

  void read_entities() {
    std::array<std::size_t, 4> counts{};
    for (std::size_t& count : counts) count = in_.count(in_.size());
    for (std::int64_t dim = 0; dim < 4; ++dim) {
      for (std::size_t left = counts[dim]; left > 0; --left) {
        const std::int64_t tag = in_.integer();
        // Gmsh writes the corners of an empty box so large that they may not read as doubles.
        for (int bound = 0; bound < (dim == 0 ? 3 : 6); ++bound)
          in_.is_binary ? void(in_.next<double>()) : void(in_.word());
        std::vector<std::int64_t> groups(in_.count(in_.size()));
        for (std::int64_t& group : groups) group = group_tag();
        groups_of_entity_[{dim, tag}] = add_group_set(std::move(groups));
        for (std::size_t sides = dim == 0 ? 0 : in_.count(in_.size()); sides > 0; --sides)
          in_.integer();
      }
    }
  }

  void read_node(std::int64_t tag) {
    const Point point{in_.next<double>(), in_.next<double>(), in_.next<double>()};
    constexpr double farthest = 1e50;
    if (!std::ranges::all_of(point, [](double x) { return std::abs(x) <= farthest; }))
      in_.refuse(concat("node ", tag, " has a coordinate that is not finite, or past 1e50"));
    if (!file_.nodes.try_emplace(tag, point).second)
      in_.refuse(concat("node ", tag, " comes twice"));
  }

  std::size_t count_on_own_line() {
    const auto count = in_.written<std::int64_t>();
    in_.rest_of_line();
    return in_.count(count);
  }

  /// Returns the number of blocks. The total and the range of tags follow from those.
  std::size_t heading_4() {
    const std::size_t blocks = in_.count(in_.size());
    for (int number = 0; number < 3; ++number) in_.size();
    return blocks;
  }

  void read_nodes_2() {
    for (std::size_t left = count_on_own_line(); left > 0; --left) read_node(in_.integer());
  }

  void read_nodes_4() {
    for (std::size_t blocks = heading_4(); blocks > 0; --blocks) {
      const std::int64_t dim = in_.integer();
      in_.integer();
      const std::size_t parameters = in_.integer() != 0 ? in_.count(dim) : 0;
      std::vector<std::int64_t> tags(in_.count(in_.size()));
      for (std::int64_t& tag : tags) tag = in_.size();
      for (const std::int64_t tag : tags) {
        read_node(tag);
        for (std::size_t k = 0; k < parameters; ++k) in_.next<double>();
      }
    }
  }

  void read_corners(std::int64_t tag, std::int64_t type, std::size_t groups) {
    require(type >= 1 && type <= std::ssize(element_types), "has elements of Gmsh's type ", type,
            "; mesh it with triangles or tetrahedra of order 1");
    const auto [shape, nodes] = element_types[type - 1];
    GmshFile::Element element{tag, shape, {}, groups};
    for (std::size_t k = 0; k < nodes; ++k) {
      const std::int64_t node = is_version_2_ ? in_.integer() : in_.size();
      if (k < element.corners.size()) element.corners[k] = node;
    }
    file_.elements.push_back(element);
  }

  void read_elements_2() {
    for (std::size_t left = count_on_own_line(); left > 0;) {
      // A binary file has runs of elements with one type and one number of tags.
      std::int64_t type = in_.is_binary ? in_.integer() : 0;
      std::size_t run = in_.is_binary ? in_.count(in_.integer()) : 1;
      std::size_t tags = in_.is_binary ? in_.count(in_.integer()) : 0;
      if (run > left) in_.refuse("it does not end where its count says");
      for (left -= run; run > 0; --run) {
        const std::int64_t tag = in_.integer();
        if (!in_.is_binary) {
          type = in_.integer();
          tags = in_.count(in_.integer());
        }
        const std::int64_t physical = tags > 0 ? group_tag() : 0;
        for (std::size_t k = 1; k < tags; ++k) in_.integer();
        read_corners(tag, type, physical == 0 ? 0 : add_group_set({physical}));
      }
    }
  }

  void read_elements_4() {
    for (std::size_t blocks = heading_4(); blocks > 0; --blocks) {
      const std::int64_t dim = in_.integer(), entity = in_.integer(), type = in_.integer();
      for (std::size_t left = in_.count(in_.size()); left > 0; --left)
        read_corners(in_.size(), type, groups_of_entity_[{dim, entity}]);
    }
  }

  GmshCursor in_;
  GmshFile file_;
  bool is_version_2_ = false;
  std::map<std::vector<std::int64_t>, std::size_t> known_sets_{{{}, 0}};
  std::map<std::pair<std::int64_t, std::int64_t>, std::size_t> groups_of_entity_;
};

}  // namespace

std::size_t GmshFile::Element::dim() const {
  return shape <= Shape::triangle        ? static_cast<std::size_t>(shape)
         : shape == Shape::quadrilateral ? 2
                                         : 3;
}

GmshFile parse_gmsh(std::string_view bytes) {
  // The heading of a binary file ends with the integer 1, and so with three zeros in a row.
  constexpr std::size_t heading = 64;
  const std::string_view start = bytes.substr(0, heading);
  const bool is_binary = start.find("$MeshFormat") != std::string_view::npos &&
                         start.find('\0') != std::string_view::npos;
  return is_binary ? GmshReader(bytes).read() : GmshReader(decode_text(bytes)).read();
}

}  // namespace mobiq::pde
