#include "pde/unstructured/site_values.hpp"

#include <cmath>

#include "core/require.hpp"

namespace mobiq::pde {
namespace {

constexpr std::size_t sites_at_once = 64;

}  // namespace

SiteValues::SiteValues(std::size_t dim, const std::vector<PartFormula>& formulas,
                       const std::vector<Point>& places, const std::vector<std::size_t>& formula_of,
                       const std::vector<double>& typical)
    : dim_(dim), variables_(typical.size()) {
  std::vector<Group> groups;
  groups.reserve(formulas.size());
  for (const PartFormula& given : formulas)
    groups.push_back({given.formula, given.varies_in_space});
  for (std::size_t site = 0; site < places.size(); ++site) {
    groups[formula_of[site]].sites.push_back(site);
    groups[formula_of[site]].places.push_back(places[site]);
  }
  const Sampler sampler = make_sampler();
  std::vector<double> variables;
  for (const double value : typical) variables.insert(variables.end(), block, value);
  typical_.resize(places.size());
  for (std::size_t k = 0; k < groups.size(); ++k) {
    evaluate(groups[k], groups[k].formula, variables.data(), sampler,
             [&](std::size_t site, const double* values) {
               if (!std::isfinite(typical_[site] = values[0]))
                 throw InputError(concat(formulas[k].source, " is not finite at ",
                                         point_text(dim, places[site]), "; change the formula"));
             });
    if (formulas[k].is_random) random_.push_back(std::move(groups[k]));
  }
}

SiteValues::Sampler SiteValues::make_sampler() const {
  Sampler sampler{Columns(1, typical_.size() * block),
                  {},
                  Columns(dim_ + variables_, sites_at_once * block),
                  Columns(1, sites_at_once * block)};
  for (std::size_t site = 0; site < typical_.size(); ++site)
    std::fill_n(sampler.values[0] + site * block, block, typical_[site]);
  for (const Group& group : random_) sampler.formulas.push_back(group.formula);
  return sampler;
}

void SiteValues::evaluate(const Group& group, Formula& formula, const double* variables,
                          const Sampler& sampler,
                          const std::function<void(std::size_t, const double*)>& take) const {
  const std::size_t at_once = group.varies_in_space ? sites_at_once : 1;
  for (std::size_t j = 0; j < variables_; ++j) {
    for (std::size_t k = 0; k < at_once; ++k)
      std::copy_n(variables + j * block, block, sampler.inputs[dim_ + j] + k * block);
  }
  for (std::size_t first = 0; first < group.sites.size(); first += at_once) {
    const std::size_t count = std::min(at_once, group.sites.size() - first);
    if (first == 0 || group.varies_in_space) {
      for (std::size_t axis = 0; axis < dim_; ++axis) {
        for (std::size_t k = 0; k < count; ++k)
          std::fill_n(sampler.inputs[axis] + k * block, block, group.places[first + k][axis]);
      }
      formula.evaluate(sampler.inputs.nodes(count * block), sampler.outputs.values(count * block));
    }
    for (std::size_t k = 0; k < count; ++k)
      take(group.sites[first + k], sampler.outputs[0] + k * block);
  }
}

void SiteValues::sample(const double* variables, Sampler& sampler) const {
  for (std::size_t k = 0; k < random_.size(); ++k) {
    evaluate(random_[k], sampler.formulas[k], variables, sampler,
             [&](std::size_t site, const double* values) {
               std::copy_n(values, block, sampler.values[0] + site * block);
             });
  }
}

}  // namespace mobiq::pde
