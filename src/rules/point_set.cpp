#include "rules/point_set.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "core/text.hpp"
#include "mobiq/core/error.hpp"
#include "rules/sobol.hpp"

namespace mobiq {
namespace {

using Matrix = std::vector<std::uint64_t>;

Matrix lattice_columns(const Lattice& lattice, std::size_t coordinate, unsigned count) {
  const std::uint64_t searched = lattice.points - 1;
  const std::uint64_t further = coordinate == 0 ? 1 : RandomKey(coordinate).bits() | 1;
  const std::uint64_t z = (lattice.generator[coordinate] & searched) | (further & ~searched);
  Matrix columns(count);
  for (unsigned k = 0; k < count; ++k) columns[k] = z << (63 - k);
  return columns;
}

void scramble(Matrix& matrix, RandomKey key) {
  for (std::uint64_t& column : matrix) {
    std::uint64_t product = 0;
    for (std::uint64_t rest = column; rest != 0; rest &= rest - 1) {
      const int bit = std::countr_zero(rest);
      const std::uint64_t diagonal = std::uint64_t{1} << bit;
      product ^= diagonal | (key[bit].bits() & (diagonal - 1));
    }
    column = product;
  }
}

/// Row r of `matrix` becomes row r * order + place of `into`.
void interlace(const Matrix& matrix, unsigned order, unsigned place, Matrix& into) {
  for (std::size_t k = 0; k < into.size(); ++k) {
    if (order == 1) {
      into[k] = matrix[k];
      continue;
    }
    for (unsigned row = 0; row * order + place < 64; ++row) {
      into[k] |= ((matrix[k] >> (63 - row)) & 1) << (63 - row * order - place);
    }
  }
}

Matrix net_columns(const Rule& rule, std::size_t coordinate, unsigned count,
                   const Randomisation& random) {
  const auto* net = std::get_if<DigitalNet>(&rule);
  const unsigned order = net ? net->interlacing : std::get<Sobol>(rule).order;
  Matrix columns(count);
  for (unsigned place = 0; place < order; ++place) {
    const std::size_t source = coordinate * order + place;
    Matrix matrix = net ? net->matrices[source] : sobol_matrix(source, count);
    matrix.resize(count);
    if (random.key && random.scramble) scramble(matrix, (*random.key)[coordinate][place]);
    interlace(matrix, order, place, columns);
  }
  return columns;
}

constexpr std::uint64_t reversed(std::uint64_t word) {
  const auto swap = [&](int width, std::uint64_t lower) {
    word = ((word >> width) & lower) | ((word & lower) << width);
  };
  swap(1, 0x5555555555555555);
  swap(2, 0x3333333333333333);
  swap(4, 0x0F0F0F0F0F0F0F0F);
  return __builtin_bswap64(word);
}

/// Takes coordinates with their bits in reverse order. A bit of a sum or product depends on no
/// higher one, so each digit is then flipped by the earlier digits alone. The idea is Laine and
/// Karras's (2011).
void scramble_nested(RandomKey key, std::span<std::uint64_t> coordinates) {
  // So many rounds give an error the variance and the kurtosis that it has under Owen's scramble.
  constexpr std::size_t rounds = 4;
  std::array<std::uint64_t, rounds> terms{}, even_factors{};
  for (std::size_t r = 0; r < rounds; ++r) {
    terms[r] = key[2 * r].bits();
    even_factors[r] = key[2 * r + 1].bits() << 1;
  }
  for (std::uint64_t& word : coordinates) {
    for (std::size_t r = 0; r < rounds; ++r) {
      word += terms[r];
      word ^= word * even_factors[r];
    }
    word = reversed(word);
  }
}

}  // namespace

std::size_t rule_dim(const Rule& rule) {
  if (const auto* lattice = std::get_if<Lattice>(&rule)) return lattice->generator.size();
  if (const auto* sobol = std::get_if<Sobol>(&rule)) {
    return sobol->order == 0 ? 0 : sobol_coordinates / sobol->order;
  }
  const auto& net = std::get<DigitalNet>(rule);
  return net.interlacing == 0 ? 0 : net.matrices.size() / net.interlacing;
}

std::uint64_t rule_points(const Rule& rule) {
  if (const auto* lattice = std::get_if<Lattice>(&rule)) return lattice->points;
  std::size_t columns = std::countr_zero(max_points);
  if (const auto* net = std::get_if<DigitalNet>(&rule)) {
    for (const auto& matrix : net->matrices) columns = std::min(columns, matrix.size());
  }
  return std::uint64_t{1} << columns;
}

bool is_embedded(const Rule& rule) { return std::has_single_bit(rule_points(rule)); }

bool needs_all_points(const Rule& rule) {
  const auto* net = std::get_if<DigitalNet>(&rule);
  if (!net) return !is_embedded(rule);
  const auto in_lower_half = [](std::uint64_t column) { return column >> 63 == 0; };
  for (std::size_t j = 0; j < net->matrices.size(); j += std::max(net->interlacing, 1U)) {
    const Matrix& columns = net->matrices[j];
    if (columns.size() > 1 && std::all_of(columns.begin(), columns.end() - 1, in_lower_half))
      return true;
  }
  return false;
}

PointSet::PointSet(const Rule& rule, std::size_t dim, std::uint64_t points,
                   const Randomisation& random)
    : shifts_(dim) {
  const auto* lattice = std::get_if<Lattice>(&rule);
  const std::uint64_t capacity = lattice && is_embedded(rule) ? max_points : rule_points(rule);
  if (dim > rule_dim(rule) || points > capacity || capacity > max_points) {
    throw InputError(concat("the rule has ", count_text(capacity), " points in ", rule_dim(rule),
                            " dimensions, not ", count_text(points), " in ", dim,
                            "; use a larger rule"));
  }
  for (std::size_t j = 0; random.key && j < dim; ++j) shifts_[j] = (*random.key)[j].bits();
  if (!is_embedded(rule)) {
    single_lattice_ = *lattice;
    return;
  }
  if (lattice) combine_ = Combine::add;
  nested_ = !lattice && random.key && random.nested;
  const auto count = static_cast<unsigned>(std::bit_width(points - 1));
  for (std::size_t j = 0; j < dim; ++j) {
    columns_.push_back(lattice ? lattice_columns(*lattice, j, count)
                               : net_columns(rule, j, count, random));
    if (nested_) std::ranges::transform(columns_[j], columns_[j].begin(), reversed);
  }
}

void PointSet::generate(std::size_t coordinate, std::uint64_t first, std::size_t count,
                        std::uint64_t* out) const {
  if (single_lattice_) {
    step_lattice(single_lattice_->generator[coordinate], single_lattice_->points,
                 shifts_[coordinate], first, count, out);
  } else {
    combine_columns(combine_, columns_[coordinate], shifts_[coordinate], first, count, out);
    if (nested_) scramble_nested(RandomKey(shifts_[coordinate]), {out, count});
  }
}

}  // namespace mobiq
