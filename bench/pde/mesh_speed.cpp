// Solves a second on one core on the Gmsh meshes that are named, field and assembly included,
// against CHOLMOD with its ordering reused. The peer gets mobiq's field and its local matrices.
#include <cblas.h>

#include <Eigen/CholmodSupport>
#include <cstdio>

#include "pde/unstructured.hpp"
#include "simd/linear.hpp"
#include "timing.hpp"

using namespace mobiq;

namespace {

using Matrix = Eigen::SparseMatrix<double>;

constexpr std::size_t terms = 100;

/// The lower triangle for the free nodes, and where each edge adds to it.
struct PeerSystem {
  explicit PeerSystem(const pde::MeshLevel& level) {
    const pde::MeshNetwork& network = level.plan.network;
    std::vector<int> row_of(network.places.size(), -1);
    int rows = 0;
    std::vector<Eigen::Triplet<double>> pattern;
    for (const std::uint32_t node : network.free) {
      pattern.emplace_back(rows, rows, 1);
      row_of[node] = rows++;
    }
    for (const auto [a, b] : network.edges) {
      if (std::min(row_of[a], row_of[b]) >= 0) pattern.emplace_back(row_of[b], row_of[a], 1);
    }
    matrix.resize(rows, rows);
    matrix.setFromTriplets(pattern.begin(), pattern.end());
    const auto entry = [&](std::uint32_t i, std::uint32_t j) {
      return std::min(row_of[i], row_of[j]) < 0 ? &unused : &matrix.coeffRef(row_of[i], row_of[j]);
    };
    for (const auto [a, b] : network.edges)
      entries.push_back({entry(a, a), entry(b, b), entry(b, a)});
    std::vector<double> loads(network.places.size() * pde::block);
    level.system.source.add(level.system.source.values.make_sampler(), loads.data());
    load.resize(rows);
    for (const std::uint32_t node : network.free) load[row_of[node]] = loads[node * pde::block];
  }

  void assemble(const pde::MeshNetwork& network, const double* coefficient) {
    matrix.coeffs() = 0;
    const pde::MeshNetwork::Share* share = network.shares.data();
    for (std::size_t cell = 0; cell < network.cells(); ++cell) {
      for (std::size_t k = 0; k < network.edges_per_cell(); ++k, ++share) {
        const double conductance = share->weight * coefficient[cell * pde::block];
        *entries[share->edge][0] += conductance;
        *entries[share->edge][1] += conductance;
        *entries[share->edge][2] -= conductance;
      }
    }
  }

  Matrix matrix;
  Eigen::VectorXd load;
  std::vector<std::array<double*, 3>> entries;
  double unused = 0;
};

/// Returns the seconds of a solve, and raises `difference` to that of the energy from `ours`.
template <class Peer>
double time_peer(const pde::MeshLevel& level, const pde::PointField& field, const Nodes& nodes,
                 const double* ours, double& difference) {
  PeerSystem system(level);
  Peer peer;
  peer.analyzePattern(system.matrix);
  const pde::PointField::Scratch scratch = field.make_scratch();
  const double sampling = bench::best_seconds([&] {
    field.sample(nodes, 0, pde::block, scratch);
    exponentiate(scratch.values[0], field.size() * pde::block);
  });
  const double solving = bench::best_seconds([&] {
    system.assemble(level.plan.network, scratch.values[0]);
    peer.factorize(system.matrix);
    const Eigen::VectorXd u = peer.solve(system.load);
    difference = std::max(difference, std::abs(u.dot(system.load) / ours[0] - 1));
  });
  return sampling / pde::block + solving;
}

void compare(const char* path) {
  const pde::SimplexMesh mesh = pde::read_mesh_file(path).mesh;
  const Stopwatch setting_up;
  const auto level = pde::make_mesh_level(test::held_all_round(mesh, terms), 0);
  const double setup = setting_up.seconds();
  if (!level->field) return;
  const Columns x = test::normal_nodes(terms, pde::block), values(2, pde::block);
  const Nodes nodes = x.nodes(pde::block);
  const BatchFunction evaluate = pde::make_evaluator(level);
  const double ours =
      bench::best_seconds([&] { evaluate(nodes, values.values(pde::block)); }, 0.5) / pde::block;
  double difference = 0;
  double theirs = time_peer<Eigen::CholmodSupernodalLLT<Matrix>>(*level, *level->field, nodes,
                                                                 values[1], difference);
  // In three dimensions the simplicial method is far behind, and would take minutes.
  if (mesh.dim == 2) {
    theirs = std::min(theirs, time_peer<Eigen::CholmodSimplicialLDLT<Matrix>>(
                                  *level, *level->field, nodes, values[1], difference));
  }
  std::printf("| %zu-D | %zu | %zu | %.2g | %.4g | %.4g | %.1f | %.0e |\n", mesh.dim,
              mesh.vertices.size(), mesh.cells.size(), setup, 1 / ours, 1 / theirs, theirs / ours,
              difference);
}

}  // namespace

int main(int count, char** paths) try {
  openblas_set_num_threads(1);
  std::puts("| mesh | nodes | cells | set-up, s | mobiq | CHOLMOD | gain | difference in energy |");
  for (int k = 1; k < count; ++k) compare(paths[k]);
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
