#include "dense/decompositions.hpp"

// Eigen would otherwise block its products, and so order its sums, by this CPU's cache sizes.
#define EIGEN_NO_CPUID
#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <Eigen/SVD>

#include "mobiq/core/error.hpp"

namespace mobiq {
namespace {

void add_pair(double value, Eigen::VectorXd vector, Eigenpairs& pairs) {
  if (-vector.minCoeff() > vector.maxCoeff()) vector = -vector;
  pairs.values.push_back(value);
  pairs.vectors.emplace_back(vector.begin(), vector.end());
}

}  // namespace

Eigenpairs symmetric_eigenpairs(const std::vector<double>& matrix, std::size_t size) {
  const auto n = static_cast<Eigen::Index>(size);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(
      Eigen::MatrixXd(Eigen::Map<const Eigen::MatrixXd>(matrix.data(), n, n)));
  if (solver.info() != Eigen::Success) {
    throw InputError("a matrix has no eigenvalues that can be computed; check that it is finite");
  }
  Eigenpairs pairs;
  for (Eigen::Index k = n; k-- > 0;) {
    add_pair(solver.eigenvalues()[k], solver.eigenvectors().col(k), pairs);
  }
  return pairs;
}

Eigenpairs right_singular_pairs(const std::vector<std::vector<double>>& rows) {
  const auto length = static_cast<Eigen::Index>(rows[0].size());
  Eigen::MatrixXd transpose(length, static_cast<Eigen::Index>(rows.size()));
  for (Eigen::Index k = 0; k < transpose.cols(); ++k)
    transpose.col(k) = Eigen::Map<const Eigen::VectorXd>(rows[k].data(), length);
  const Eigen::JacobiSVD<Eigen::MatrixXd> svd(transpose, Eigen::ComputeThinU);
  Eigenpairs pairs;
  for (Eigen::Index k = 0; k < svd.singularValues().size(); ++k)
    add_pair(svd.singularValues()[k] * svd.singularValues()[k], svd.matrixU().col(k), pairs);
  return pairs;
}

std::vector<long double> solve_linear_system(const std::vector<long double>& matrix,
                                             const std::vector<long double>& right) {
  using Matrix = Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  using Vector = Eigen::Matrix<long double, Eigen::Dynamic, 1>;
  const auto n = static_cast<Eigen::Index>(right.size());
  const Vector solution = Matrix(Eigen::Map<const Matrix>(matrix.data(), n, n))
                              .fullPivLu()
                              .solve(Vector(Eigen::Map<const Vector>(right.data(), n)));
  return {solution.begin(), solution.end()};
}

std::vector<double> solve_positive_definite(const std::vector<double>& matrix,
                                            const std::vector<double>& right) {
  const auto size = static_cast<Eigen::Index>(right.size());
  // Pivoting bears a matrix that rounding has left semidefinite.
  const Eigen::VectorXd solution =
      Eigen::Map<const Eigen::MatrixXd>(matrix.data(), size, size)
          .ldlt()
          .solve(Eigen::Map<const Eigen::VectorXd>(right.data(), size));
  return {solution.begin(), solution.end()};
}

}  // namespace mobiq
