#include "pde/unstructured/mesh_system.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/require.hpp"

namespace mobiq::pde {
namespace {

constexpr std::size_t no_formula = SIZE_MAX;

/// For each member, the formula of its part. Throws InputError if it has two.
std::vector<std::size_t> formulas_by_member(std::size_t members, const std::vector<MeshPart>& parts,
                                            const std::vector<PartFormula>& formulas) {
  std::vector<std::size_t> formula_of(members, no_formula);
  for (std::size_t k = 0; k < formulas.size(); ++k) {
    const auto part = formulas[k].part;
    if (!part) continue;
    for (const std::uint32_t member : parts[*part].members) {
      if (formula_of[member] != no_formula) {
        throw InputError(concat(formulas[formula_of[member]].source, " and ", formulas[k].source,
                                " overlap in the mesh; give each place one formula"));
      }
      formula_of[member] = k;
    }
  }
  const auto rest = std::ranges::find(formulas, std::optional<std::size_t>(), &PartFormula::part);
  if (rest != formulas.end()) std::ranges::replace(formula_of, no_formula, rest - formulas.begin());
  return formula_of;
}

/// The integral of a formula against each hat function, over the simplices that have one.
SiteSums integrals_of(const SimplexMesh& mesh, const std::vector<Simplex>& simplices,
                      const std::vector<MeshPart>& parts, const std::vector<PartFormula>& formulas,
                      const Conditions& conditions) {
  std::vector<std::size_t> formula_of = formulas_by_member(simplices.size(), parts, formulas);
  std::vector<Point> places;
  std::vector<SiteSums::Term> terms;
  for (std::size_t k = 0; k < simplices.size(); ++k) {
    if (formula_of[k] == no_formula) continue;
    const auto corners = mesh.corners(simplices[k]);
    const double share = mesh.measure(simplices[k]) / static_cast<double>(corners.size());
    for (const std::uint32_t corner : corners)
      terms.push_back({corner, static_cast<std::uint32_t>(places.size()), share});
    places.push_back(mesh.centroid(simplices[k]));
  }
  std::erase(formula_of, no_formula);
  return {{mesh.dim, formulas, places, formula_of, conditions.typical_variables}, std::move(terms)};
}

/// Each fixed node with each formula that gives its u.
std::set<std::pair<std::uint32_t, std::size_t>> given_nodes(const SimplexMesh& mesh,
                                                            const Conditions& conditions) {
  std::vector<PartFormula> all = conditions.boundaries;
  all.insert(all.end(), conditions.fluxes.begin(), conditions.fluxes.end());
  const std::vector<std::size_t> formula_of =
      formulas_by_member(mesh.facets.size(), mesh.boundaries, all);
  std::set<std::pair<std::uint32_t, std::size_t>> given;
  for (std::size_t facet = 0; facet < mesh.facets.size(); ++facet) {
    if (formula_of[facet] >= conditions.boundaries.size()) continue;
    for (const std::uint32_t corner : mesh.corners(mesh.facets[facet]))
      given.emplace(corner, formula_of[facet]);
  }
  return given;
}

MeshNetwork network_of(const SimplexMesh& mesh, const Conditions& conditions) {
  const MeshEdges edges(mesh);
  MeshNetwork network{mesh.dim, mesh.vertices, edges.ends()};
  network.shares.reserve(mesh.cells.size() * network.edges_per_cell());
  for (const Simplex& cell : mesh.cells) {
    const std::array<Point, 4> gradients = mesh.gradients(cell);
    const double measure = mesh.measure(cell);
    for (std::size_t i = 0; i <= mesh.dim; ++i) {
      for (std::size_t j = 0; j < i; ++j)
        network.shares.push_back(
            {edges.between(cell[i], cell[j]), -measure * inner(gradients[i], gradients[j])});
    }
  }
  std::vector<bool> is_fixed(mesh.vertices.size());
  for (const auto& [node, formula] : given_nodes(mesh, conditions)) is_fixed[node] = true;
  for (std::uint32_t node = 0; node < is_fixed.size(); ++node)
    (is_fixed[node] ? network.fixed : network.free).push_back(node);
  return network;
}

SiteSums boundary_values(const SimplexMesh& mesh, const Conditions& conditions,
                         const MeshNetwork& network) {
  std::vector<Point> places;
  std::vector<std::size_t> formula_of;
  std::vector<SiteSums::Term> terms;
  std::vector<double> counts(network.fixed.size());
  for (const auto& [node, formula] : given_nodes(mesh, conditions)) {
    const auto target = std::ranges::lower_bound(network.fixed, node) - network.fixed.begin();
    terms.push_back(
        {static_cast<std::uint32_t>(target), static_cast<std::uint32_t>(places.size()), 1});
    ++counts[target];
    places.push_back(mesh.vertices[node]);
    formula_of.push_back(formula);
  }
  for (SiteSums::Term& term : terms) term.weight /= counts[term.target];
  return {{mesh.dim, conditions.boundaries, places, formula_of, conditions.typical_variables},
          std::move(terms)};
}

/// Formulas may agree at the medians by chance, so each variable is moved a little.
std::vector<std::uint32_t> jumps_of(const SiteSums& boundary, const Conditions& conditions,
                                    const MeshNetwork& network) {
  std::vector<double> variables;
  for (const double median : conditions.typical_variables) {
    const double step = 1e-3 / static_cast<double>(variables.size() + 1);
    variables.insert(variables.end(), block, median == 0 ? step : median * (1 + step));
  }
  SiteValues::Sampler sampler = boundary.values.make_sampler();
  boundary.values.sample(variables.data(), sampler);
  const auto value = [&](std::size_t site) { return sampler.values[0][site * block]; };
  double largest = 0;
  for (const SiteSums::Term& term : boundary.terms)
    largest = std::max(largest, std::abs(value(term.site)));
  std::vector<std::uint32_t> jumps;
  // A text file rounds the corner's coordinates.
  constexpr double rounding = 1e-7;
  for (std::size_t k = 1; k < boundary.terms.size(); ++k) {
    const std::uint32_t target = boundary.terms[k].target;
    if (target == boundary.terms[k - 1].target &&
        std::abs(value(k) - value(k - 1)) > rounding * largest)
      jumps.push_back(network.fixed[target]);
  }
  return jumps;
}

}  // namespace

void SiteSums::add(const SiteValues::Sampler& sampled, double* out) const {
  for (const auto [target, site, weight] : terms) {
    for (std::size_t i = 0; i < block; ++i)
      out[target * block + i] += weight * sampled.values[0][site * block + i];
  }
}

MeshSystem::MeshSystem(const SimplexMesh& mesh, const Conditions& conditions)
    : network(network_of(mesh, conditions)),
      mean_coefficient(
          integrals_of(mesh, mesh.cells, mesh.regions, conditions.mean_coefficients, conditions)
              .values),
      source(integrals_of(mesh, mesh.cells, mesh.regions, conditions.sources, conditions)),
      flux(integrals_of(mesh, mesh.facets, mesh.boundaries, conditions.fluxes, conditions)),
      boundary(boundary_values(mesh, conditions, network)),
      jumps(jumps_of(boundary, conditions, network)) {
  const std::vector<double>& means = mean_coefficient.typical();
  const auto least = std::ranges::min_element(means);
  require(*least > 0, "--mean-coefficient is ", *least, " at ",
          point_text(mesh.dim, mesh.centroid(mesh.cells[least - means.begin()])),
          "; it must be positive");
}

}  // namespace mobiq::pde
