#include "sampling/mixture_points.hpp"

#include "distributions/scores.hpp"

namespace mobiq {

Vector draw_scores(const PointSet& points, const Mixture& mixture, std::uint64_t first,
                   std::size_t count) {
  static const Weight normal = Weight::normal();
  const std::size_t dim = mixture[0].mean.size(), choosing = mixture.size() > 1 ? 1 : 0;
  std::vector<std::uint64_t> cube(padded(count) + batch_padding);
  Vector column(padded(count)), scores(count * dim);
  for (std::size_t j = 0; j < dim; ++j) {
    points.generate(choosing + j, first, count, cube.data());
    inverse_cdf(normal.density(), cube.data(), count, column.data());
    for (std::size_t i = 0; i < count; ++i) scores[i * dim + j] = column[i];
  }
  points.generate(0, first, count, cube.data());
  for (std::size_t i = 0; i < count; ++i) {
    // The leading bits are exact in a double, and the shares have no more.
    const double u = 0x1p-32 * static_cast<double>(cube[i] >> 32);
    component_at(mixture, u).transform(std::span(scores).subspan(i * dim, dim));
  }
  return scores;
}

void write_germs(const Problem& problem, std::span<const double> scores, const Columns& germs) {
  const std::size_t count = scores.size() / problem.dim;
  for (std::size_t j = 0; j < problem.dim; ++j) {
    for (std::size_t i = 0; i < count; ++i) germs[j][i] = scores[i * problem.dim + j];
    from_normal_scores(problem.density(j), {germs[j], count});
  }
}

}  // namespace mobiq
