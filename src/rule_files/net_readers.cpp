#include <algorithm>
#include <bit>

#include "mobiq/rule_files/polynomial_lattice.hpp"
#include "rule_files/matrices.hpp"
#include "rule_files/polynomials.hpp"
#include "rule_files/readers.hpp"

namespace mobiq::rule_files {
namespace {

// This bounds the memory, since a short line can stand for a matrix of 500 bytes.
constexpr std::uint64_t most_components = std::uint64_t{1} << 20;

/// What a header says of a net: its number of matrices, and how many make one coordinate.
struct Shape {
  std::uint64_t components;
  unsigned interlacing;
};

// Without the comment, the factor shows in the count after it and in the length of the file.
bool interlacing_follows(const Table& table, std::uint64_t dim) {
  const auto rows = table.rest();
  if (!rows.empty() && mentions(rows[0].comment, "interlacing factor")) return true;
  if (rows.size() <= dim + 2 || rows[0].fields.size() != 1 || rows[1].fields.size() != 1)
    return false;
  const std::uint64_t factor = table.number(rows[0], 0);
  return factor > 1 && factor <= most_interlacing && table.number(rows[1], 0) == factor * dim;
}

Shape read_shape(Table& table, Dialect dialect) {
  if (dialect == Dialect::lddata) table.take_number("the base", 2, 2);
  const std::uint64_t dim = table.take_number("the dimension", 1, most_components);
  if (dialect == Dialect::lddata || !interlacing_follows(table, dim)) return {dim, 1};
  const std::uint64_t factor =
      table.take_number("the interlacing factor", 1,
                        std::min<std::uint64_t>(most_interlacing, most_components / dim));
  return {table.take_number("the number of components", factor * dim, factor * dim),
          static_cast<unsigned>(factor)};
}

void check_distinct_points(const DigitalNet& net, const Table& table, const Row& row) {
  const std::size_t independent = independent_columns(net.matrices);
  if (independent == net.matrices[0].size()) return;
  throw table.error(row, "points would repeat after the first 2^", independent, " of 2^",
                    net.matrices[0].size(), "; correct the rule or use another");
}

// The format asks for k, but LDData's own files hold 2^k.
bool states_columns(const Table& table, const Row& size_row, std::size_t columns) {
  if (size_row.fields[0] == "18446744073709551616") return columns == 64;
  const std::uint64_t size = table.number(size_row, 0);
  return size == columns || (columns < 64 && size == std::uint64_t{1} << columns);
}

Matrix read_matrix(const Table& table, const Row& row, std::uint64_t digits) {
  Matrix matrix = table.numbers(row);
  for (std::uint64_t& column : matrix) {
    if (std::bit_width(column) > digits) {
      throw table.error(row, "the column ", column, " has more than the ", digits,
                        " binary digits that the header states; correct one of them");
    }
    column <<= 64 - digits;
  }
  matrix.resize(std::min<std::size_t>(matrix.size(), most_columns));
  return matrix;
}

unsigned noted_interlacing(const Table& table, const Row& row, std::uint64_t components) {
  const std::size_t at = row.comment.find(interlacing_note);
  if (at == std::string_view::npos) return 1;
  const auto factor = parse_count(row.comment.substr(at + interlacing_note.size()));
  if (!factor || *factor < 1 || *factor > most_interlacing ||
      *factor * components > most_components) {
    throw table.error(row, "the comment names no usable interlacing factor; correct or remove it");
  }
  return static_cast<unsigned>(*factor);
}

// LatNet Builder's left matrix scramble lists the original matrices, the scrambling ones, and
// their products, which are the net. Without its comments, the length of the file shows it.
bool lists_scrambling(const Table& table, std::uint64_t components) {
  const std::size_t rows = table.rest().size();
  return rows == 3 * components || (rows > components && mentions(table.last_comment(), "scrambl"));
}

void check_scrambled(const Table& table, std::span<const Row> rows, std::uint64_t digits) {
  const std::size_t count = rows.size() / 3;
  for (std::size_t j = 0; j < count; ++j) {
    const Row &original = rows[j], &scrambling = rows[count + j], &scrambled = rows[2 * count + j];
    if (product(read_matrix(table, scrambling, digits), read_matrix(table, original, digits)) ==
        read_matrix(table, scrambled, digits))
      continue;
    throw table.error(scrambled, "the scrambled matrix is not the product of those of lines ",
                      scrambling.line, " and ", original.line,
                      "; copy the file again, or correct the dimension in the header");
  }
}

// LatNet Builder states k from version 2.1.3 on. Without the comment it is the one further row,
// unless that is the initial number 1 of coordinate 2.
bool size_follows(const Table& table, std::uint64_t components) {
  const auto rows = table.rest();
  if (rows.empty() || rows[0].fields.size() != 1) return false;
  return table.number(rows[0], 0) != 1 || mentions(rows[0].comment, "k =") ||
         (rows.size() == components &&
          (rows.size() == 1 || rows[1].fields.size() == 1 || rows[1].fields[0] == "2"));
}

// Starts `net` with coordinate 1 and any header of LatNet Builder's, and gives the other rows.
std::span<const Row> sobol_rows(Table& table, bool has_header, DigitalNet& net) {
  Matrix& identity = net.matrices.emplace_back();
  for (int k = 0; k < most_columns; ++k) identity.push_back(std::uint64_t{1} << (63 - k));
  if (!has_header) {
    if (table.rest().size() >= most_components) {
      throw table.error(table.rest().back(), "there are more than 2^20 coordinates; keep fewer");
    }
    return table.take_rest(table.rest().size(), "lines of initial numbers");
  }
  const Shape shape = read_shape(table, Dialect::latnet);
  net.interlacing = shape.interlacing;
  // The sequence goes on past the 2^k points for which it was searched.
  if (size_follows(table, shape.components))
    table.take_number("k, for 2^k points,", 1, most_columns);
  return table.take_rest(shape.components - 1, "lines of initial numbers");
}

Matrix read_sobol_matrix(const Table& table, const Row& row, std::uint64_t polynomial,
                         std::span<const std::uint64_t> initial) {
  const auto degree = static_cast<std::size_t>(degree_of(polynomial));
  if (initial.size() != degree) {
    throw table.error(row, "there are ", initial.size(),
                      " initial numbers for a polynomial of degree ", degree,
                      "; give as many as the degree, or copy the file again if it is cut short");
  }
  for (std::size_t k = 1; k <= degree; ++k) {
    if (initial[k - 1] % 2 == 1 && std::bit_width(initial[k - 1]) <= k) continue;
    throw table.error(row, "initial number ", k, " is ", initial[k - 1],
                      "; it must be odd and below 2^", k);
  }
  return sobol_matrix(polynomial, initial);
}

}  // namespace

DigitalNet read_dnet(Table& table, Dialect dialect) {
  const Shape shape = read_shape(table, dialect);
  const Row& size_row = table.take_single("the number of columns");
  const std::uint64_t digits = table.take_number("the number of digits", 1, 64);
  const unsigned noted =
      dialect == Dialect::lddata ? noted_interlacing(table, table.last(), shape.components) : 1;
  const bool scrambled = dialect == Dialect::latnet && lists_scrambling(table, shape.components);
  const auto listed = scrambled ? table.take_rest(3 * shape.components,
                                                  "original, scrambling and scrambled matrices")
                                : table.take_rest(shape.components, "matrices");
  if (scrambled) check_scrambled(table, listed, digits);
  const auto rows = listed.last(shape.components);
  DigitalNet net{.matrices = {}, .interlacing = shape.interlacing * noted};
  for (const Row& row : rows) {
    const std::size_t columns = row.fields.size();
    if (columns != rows[0].fields.size() || !states_columns(table, size_row, columns)) {
      throw table.error(row, "the matrix has ", columns, " columns, which does not fit the ",
                        in_quotes(size_row.fields[0]), " of line ", size_row.line,
                        " or the other matrices; put each on one line, or copy the file again");
    }
    const auto parts = deinterlaced(read_matrix(table, row, digits), noted);
    net.matrices.insert(net.matrices.end(), parts.begin(), parts.end());
  }
  check_distinct_points(net, table, rows[0]);
  return net;
}

DigitalNet read_plattice(Table& table, Dialect dialect) {
  const Shape shape = read_shape(table, dialect);
  const std::uint64_t points = std::uint64_t{1}
                               << table.take_number("the degree k", 1, most_columns);
  PolynomialLattice lattice{
      table.take_number("the modulus of degree k", points, 2 * points - 1), {}, shape.interlacing};
  const auto rows = table.take_rest(shape.components, "polynomials");
  for (const Row& row : rows) {
    const std::uint64_t polynomial = table.single_number(row, "a polynomial");
    if (polynomial == 0 || polynomial >= points) {
      throw table.error(row, "the polynomial ", polynomial, " is not from 1 to ", points - 1,
                        "; correct it or the header");
    }
    lattice.generator.push_back(polynomial);
  }
  DigitalNet net = to_digital_net(lattice);
  check_distinct_points(net, table, rows[0]);
  return net;
}

DigitalNet read_sobol(Table& table, Dialect dialect) {
  // Coordinate 2 has the one initial number 1, so any other lone number is a dimension.
  const Row& first = table.rest()[0];
  const bool has_header =
      dialect == Dialect::latnet || (first.fields.size() == 1 && table.number(first, 0) != 1);
  DigitalNet net;
  std::uint64_t polynomial = 1;
  for (const Row& row : sobol_rows(table, has_header, net)) {
    polynomial = next_primitive(polynomial);
    net.matrices.push_back(read_sobol_matrix(table, row, polynomial, table.numbers(row)));
  }
  return net;
}

DigitalNet read_soboljk(Table& table) {
  if (table.rest()[0].fields[0] == "d") table.take("the column names");
  if (table.rest().empty()) table.take("coordinate 2");
  DigitalNet net;
  for (const Row& row : sobol_rows(table, table.rest()[0].fields.size() == 1, net)) {
    const auto numbers = table.numbers(row);
    const std::size_t coordinate = net.matrices.size() + 1;
    if (numbers.size() < 4 || numbers[0] != coordinate) {
      throw table.error(row, "expected the coordinate ", coordinate,
                        ", a degree, inner coefficients and initial numbers; restore the missing "
                        "part, or copy the file again");
    }
    const std::uint64_t degree = numbers[1], inner = numbers[2];
    if (degree > most_columns || std::bit_width(inner) >= degree) {
      throw table.error(
          row, "no polynomial of degree ", degree, " with inner coefficients ", inner,
          " can be used; give a degree of 1 to 62, and coefficients below 2^(degree - 1)");
    }
    const std::uint64_t polynomial = (std::uint64_t{1} << degree) + 2 * inner + 1;
    net.matrices.push_back(
        read_sobol_matrix(table, row, polynomial, std::span(numbers).subspan(3)));
  }
  return net;
}

}  // namespace mobiq::rule_files
