#include "simd/linear.hpp"

#include <numeric>

#include "core/columns.hpp"
#include "core/random.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

TEST(Linear, MultiplyHasTheBitsOfThePlainLoop) {
  constexpr std::size_t rows = 17, columns = 5, points = 21;
  const Columns in(columns, points), out(rows, points);
  std::vector<double> matrix(rows * columns), offset(rows, 0.25);
  for (std::size_t k = 0; k < matrix.size(); ++k) matrix[k] = RandomKey(k).uniform() - 0.5;
  for (std::size_t j = 0; j < columns; ++j) {
    for (std::size_t i = 0; i < points; ++i) in[j][i] = RandomKey(j)[i].uniform();
  }
  test::on_every_target([&] {
    multiply(matrix.data(), offset.data(), in.nodes(points), out.values(points));
    for (std::size_t r = 0; r < rows; ++r) {
      add_multiple(3, in[0], points, out[r]);
      for (std::size_t i = 0; i < points; ++i) {
        double sum = offset[r];
        for (std::size_t j = 0; j < columns; ++j)
          sum = std::fma(matrix[r * columns + j], in[j][i], sum);
        ASSERT_EQ(out[r][i], std::fma(3, in[0][i], sum));
      }
    }
  });
}

TEST(Linear, InnerProductsAreRightWithTheSameBitsOnEveryCpu) {
  constexpr std::size_t size = 15, count = 1045;
  const Columns x(size, count);
  std::vector<const double*> columns;
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t i = 0; i < count; ++i) x[j][i] = RandomKey(j)[i].uniform();
    columns.push_back(x[j]);
  }
  const std::vector<const double*> copy = columns;
  const std::vector<double> products = inner_products(copy, columns, count);
  for (std::size_t k = 0; k < products.size(); ++k)
    EXPECT_NEAR(products[k], std::inner_product(x[k / size], x[k / size] + count, x[k % size], 0.0),
                1e-11);
  test::on_every_target([&] { EXPECT_EQ(inner_products(columns, columns, count), products); });
}

}  // namespace
}  // namespace mobiq
