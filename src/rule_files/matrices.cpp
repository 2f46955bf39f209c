#include "rule_files/matrices.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "core/text.hpp"
#include "mobiq/core/error.hpp"

namespace mobiq::rule_files {
namespace {

std::uint64_t moved_digit(std::uint64_t column, std::size_t from_row, std::size_t to_row) {
  return ((column >> (63 - from_row)) & 1) << (63 - to_row);
}

}  // namespace

void check_whole_coordinates(std::size_t components, unsigned interlacing) {
  if (interlacing < 1 || interlacing > most_interlacing) {
    throw InputError(
        concat("the interlacing factor is ", interlacing, "; choose 1 to ", most_interlacing));
  }
  if (components == 0 || components % interlacing != 0) {
    throw InputError(concat("the rule has ", components, " components; give ", interlacing,
                            " for each coordinate"));
  }
}

Matrix interlaced(std::span<const Matrix> parts) {
  Matrix matrix(parts[0].size());
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    for (std::size_t row = 0; row < 64; ++row) {
      matrix[k] |= moved_digit(parts[row % parts.size()][k], row / parts.size(), row);
    }
  }
  return matrix;
}

std::vector<Matrix> deinterlaced(const Matrix& matrix, unsigned factor) {
  std::vector<Matrix> parts(factor, Matrix(matrix.size()));
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    for (std::size_t row = 0; row < 64; ++row) {
      parts[row % factor][k] |= moved_digit(matrix[k], row, row / factor);
    }
  }
  return parts;
}

Matrix product(const Matrix& left, const Matrix& right) {
  Matrix matrix(right.size());
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    for (std::size_t row = 0; row < left.size(); ++row)
      matrix[k] ^= moved_digit(right[k], row, 63) * left[row];
  }
  return matrix;
}

std::size_t independent_columns(const std::vector<Matrix>& matrices) {
  // Elimination on the rows of all matrices; `pivots[k]` is a row whose first 1 is in column k.
  const std::size_t columns = matrices[0].size();
  std::array<std::uint64_t, 64> pivots{};
  std::size_t independent = 0;
  for (const Matrix& matrix : matrices) {
    for (std::size_t row = 0; row < 64; ++row) {
      std::uint64_t bits = 0;
      for (std::size_t k = 0; k < columns; ++k) bits |= moved_digit(matrix[k], row, 63 - k);
      while (bits != 0 && pivots[std::countr_zero(bits)] != 0)
        bits ^= pivots[std::countr_zero(bits)];
      if (bits != 0) pivots[std::countr_zero(bits)] = bits;
    }
    independent = static_cast<std::size_t>(std::ranges::find(pivots, 0) - pivots.begin());
    if (independent == columns) break;
  }
  return independent;
}

Matrix sobol_matrix(std::uint64_t polynomial, std::span<const std::uint64_t> initial) {
  const std::size_t degree = initial.size();
  Matrix matrix(most_columns);
  for (std::size_t k = 0; k < degree; ++k) matrix[k] = initial[k] << (63 - k);
  for (std::size_t k = degree; k < matrix.size(); ++k) {
    matrix[k] = matrix[k - degree] >> degree;
    for (std::size_t back = 1; back <= degree; ++back) {
      matrix[k] ^= ((polynomial >> (degree - back)) & 1) * matrix[k - back];
    }
  }
  return matrix;
}

}  // namespace mobiq::rule_files
