// Generating matrices, stored as in DigitalNet.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace mobiq::rule_files {

using Matrix = std::vector<std::uint64_t>;

/// This many columns give `max_points` points.
inline constexpr int most_columns = 62;
inline constexpr unsigned most_interlacing = 64;

/// Throws InputError unless so many components make one or more coordinates of `interlacing` each.
void check_whole_coordinates(std::size_t components, unsigned interlacing);

/// The first 64 rows of the matrix that takes a row from each of `parts` in turn.
Matrix interlaced(std::span<const Matrix> parts);
/// The `factor` matrices that interlace to `matrix`.
std::vector<Matrix> deinterlaced(const Matrix& matrix, unsigned factor);

/// The product over GF(2). `left` has a column for each row of `right` that is not zero.
Matrix product(const Matrix& left, const Matrix& right);

/// The largest k for which the first 2^k points of the net all differ.
std::size_t independent_columns(const std::vector<Matrix>& matrices);

/// Sobol's matrix for a polynomial, given with as many initial numbers as its degree.
Matrix sobol_matrix(std::uint64_t polynomial, std::span<const std::uint64_t> initial);

}  // namespace mobiq::rule_files
