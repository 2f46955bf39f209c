#include "pde/unstructured.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

constexpr std::size_t terms = 20, samples = 11;

/// A triangle or tetrahedron that is so squashed that its refinements have obtuse cells.
pde::SimplexMesh squashed(std::size_t dim) {
  using Shape = pde::GmshFile::Shape;
  return pde::mesh_of({{{1, {0, 0, 0}}, {2, {1, 0, 0}}, {3, {0.4, 0.25, 0}}, {4, {0.7, 0.5, 0.3}}},
                       {{1, dim == 2 ? Shape::triangle : Shape::tetrahedron, {1, 2, 3, 4}, 0}},
                       {{}},
                       {}});
}

std::vector<double> outputs(const std::shared_ptr<const pde::MeshLevel>& level, const Nodes& x) {
  const Columns values(2, x.size());
  pde::make_evaluator(level)(x, values.values(x.size()));
  std::vector<double> all(values[0], values[0] + x.size());
  all.insert(all.end(), values[1], values[1] + x.size());
  return all;
}

TEST(MeshSolver, MultigridAgreesWithCholeskyAlsoAtFarNodes) {
  for (const std::size_t dim : {2, 3}) {
    const pde::MeshProblem problem = test::held_all_round(squashed(dim), terms, 4);
    const std::size_t refinements = dim == 2 ? 7 : 5;
    const auto direct = pde::make_mesh_level(problem, refinements, pde::Method::cholesky),
               iterative = pde::make_mesh_level(problem, refinements, pde::Method::multigrid);
    for (const double radius : {1, 8}) {
      const Columns x = test::far_nodes(terms, samples, radius);
      const auto exact = outputs(direct, x.nodes(samples)),
                 found = outputs(iterative, x.nodes(samples));
      for (std::size_t k = 0; k < exact.size(); ++k)
        EXPECT_NEAR(found[k] / exact[k], 1, 1e-8) << dim << " " << radius;
    }
  }
}

TEST(MeshSolver, ASamplesBitsDependOnNeitherItsNeighboursNorTheCpu) {
  const pde::MeshProblem problem = test::held_all_round(squashed(2), terms);
  const Columns x = test::normal_nodes(terms, samples), last(terms, 1);
  for (std::size_t j = 0; j < terms; ++j) last[j][0] = x[j][samples - 1];
  for (const pde::Method method : {pde::Method::cholesky, pde::Method::multigrid}) {
    const auto level = pde::make_mesh_level(problem, 6, method);
    const std::vector<double> together = outputs(level, x.nodes(samples));
    test::on_every_target([&] {
      EXPECT_EQ(outputs(level, x.nodes(samples)), together);
      EXPECT_EQ(outputs(level, last.nodes(1)).back(), together.back());
    });
  }
}

}  // namespace
}  // namespace mobiq
