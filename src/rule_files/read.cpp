// Tells the formats apart.
#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "core/input/text_file.hpp"
#include "mobiq/rule_files/rule_file.hpp"
#include "rule_files/readers.hpp"

namespace mobiq {
namespace rule_files {
namespace {

enum class Format { lattice, bare_lattice, dnet, plattice, sobol, soboljk };
using Name = std::pair<std::string_view, Format>;

constexpr std::array<Name, 5> keywords{{{"lattice", Format::lattice},
                                        {"dnet", Format::dnet},
                                        {"plattice", Format::plattice},
                                        {"sobol", Format::sobol},
                                        {"soboljk", Format::soboljk}}};

// Words from the comment in which LatNet Builder describes its file.
constexpr std::array<Name, 5> descriptions{{{"for a lattice rule", Format::lattice},
                                            {"for a digital net", Format::dnet},
                                            {"for a polynomial lattice rule", Format::plattice},
                                            {"in jk format", Format::soboljk},
                                            {"for sobol points", Format::sobol}}};

std::optional<Format> format_by_keyword(const Table& table) {
  for (const std::string_view comment : table.preamble()) {
    for (const auto& [keyword, format] : keywords) {
      if (comment.size() == keyword.size() && mentions(comment, keyword)) return format;
    }
  }
  return std::nullopt;
}

std::optional<Format> format_by_description(const Table& table) {
  std::optional<Format> sobol;
  for (const std::string_view comment : table.preamble()) {
    for (const auto& [words, format] : descriptions) {
      if (mentions(comment, "parameters") && mentions(comment, words)) return format;
    }
    if (mentions(comment, "initial direction numbers")) sobol = Format::sobol;
  }
  // Those words may also head Joe and Kuo's columns, which need no header.
  return table.rest()[0].fields.size() == 1 ? sobol : std::nullopt;
}

Format format_by_shape(const Table& table) {
  const auto rows = table.rest();
  const Row& first = rows[0];
  const std::size_t width = first.fields.size();
  if (width == 4 && (first.fields[0] == "d" || table.number(first, 0) == 2)) return Format::soboljk;
  const std::uint64_t lead = table.number(first, 0);
  if (width == 2 && lead == 1) return Format::bare_lattice;
  if (width == 1 && rows.size() > 3 && lead == rows.size() - 2 && table.number(rows[1], 0) > lead) {
    return Format::lattice;
  }
  // A vector starts with 1. A second 1 soon after means that the first was a dimension.
  const auto is_one = [&](const Row& row) { return table.number(row, 0) == 1; };
  if (width == 1 && lead == 1 &&
      std::ranges::none_of(rows.first(std::min<std::size_t>(rows.size(), 6)).subspan(1), is_one)) {
    return Format::bare_lattice;
  }
  throw table.error(first,
                    "cannot tell the format, or the file is cut short; start it with the line "
                    "'# lattice', '# dnet', '# plattice', '# sobol' or '# soboljk' and that "
                    "format's header");
}

Rule read_rule(Table& table) {
  const auto keyword = format_by_keyword(table), description = format_by_description(table);
  const Format format = keyword ? *keyword : description ? *description : format_by_shape(table);
  // A keyword put on top of one of LatNet Builder's files does not add the base.
  const bool latnet = !keyword || mentions(table.rest()[0].comment, "dimension");
  const Dialect dialect = latnet ? Dialect::latnet : Dialect::lddata;
  switch (format) {
    case Format::lattice:
      return read_lattice(table);
    case Format::dnet:
      return read_dnet(table, dialect);
    case Format::plattice:
      return read_plattice(table, dialect);
    case Format::sobol:
      return read_sobol(table, dialect);
    case Format::soboljk:
      return read_soboljk(table);
    case Format::bare_lattice:
      break;
  }
  return read_bare_lattice(table);
}

}  // namespace
}  // namespace rule_files

Rule parse_rule(std::string_view text, std::string_view source_name) {
  const std::string decoded = decode_text(text);
  rule_files::Table table(decoded, source_name);
  return rule_files::read_rule(table);
}

Rule read_rule_file(const std::string& path) {
  return parse_rule(read_text_file(path, "rule file"), path);
}

}  // namespace mobiq
