// Decompositions of dense matrices, through Eigen. The results have the same bits on every machine
// that runs the same build.
#pragma once

#include <cstddef>
#include <vector>

namespace mobiq {

struct Eigenpairs {
  /// The eigenvalues, largest first.
  std::vector<double> values;
  /// Their eigenvectors. Each has unit length, and its largest entry is positive.
  std::vector<std::vector<double>> vectors;
};

/// `matrix` has `size` rows and columns. Throws InputError if the iteration does not converge.
Eigenpairs symmetric_eigenpairs(const std::vector<double>& matrix, std::size_t size);

/// The squares of the singular values of the matrix with these rows, and its right singular
/// vectors. There are as many as it has rows or columns, whichever is fewer.
Eigenpairs right_singular_pairs(const std::vector<std::vector<double>>& rows);

/// Solves A x = `right` for the square `matrix` A, given row by row. If A is singular, x is one of
/// the solutions, or means nothing if there is none.
std::vector<long double> solve_linear_system(const std::vector<long double>& matrix,
                                             const std::vector<long double>& right);

/// Solves A x = `right` for a symmetric positive definite `matrix` A.
std::vector<double> solve_positive_definite(const std::vector<double>& matrix,
                                            const std::vector<double>& right);

}  // namespace mobiq
