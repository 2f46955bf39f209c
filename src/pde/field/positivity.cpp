#include "pde/field/positivity.hpp"

#include <bit>
#include <cmath>

#include "core/require.hpp"
#include "distributions/density.hpp"
#include "pde/field/field_sampler.hpp"
#include "pde/mesh/space_formula.hpp"

namespace mobiq::pde {
namespace {

/// For each site of the corner, a group's sum in the middle of the ranges, and how far it strays.
std::vector<Range> group_ranges(const FieldSampler& field, std::size_t group,
                                const std::vector<Range>& variables) {
  const std::vector<std::size_t>& own = field.expansion().groups[group].variables;
  std::vector<Range> sums(volume(field.corner()));
  const FieldSampler::Scratch scratch = field.make_scratch();
  const Columns modes(1, sums.size() * block);
  for (std::size_t first = 0; first < own.size(); first += block) {
    field.modes(group, first, modes[0], scratch);
    for (std::size_t site = 0; site < sums.size(); ++site) {
      for (std::size_t j = first; j < std::min(first + block, own.size()); ++j) {
        const double value = modes[0][site * block + j - first];
        sums[site].middle += variables[own[j]].middle * value;
        sums[site].half_width += variables[own[j]].half_width * std::abs(value);
      }
    }
  }
  return sums;
}

}  // namespace

Range range_of(const Weight& weight) {
  const Density& density = weight.density();
  require(density.law && is_bounded(density),
          "an affine coefficient can reach zero unless its variables are bounded, and ",
          weight.description(),
          " is not known to be; use --weight 'uniform(a,b)', or another named one with two ends");
  return {(density.low.x + density.high.x) / 2, (density.high.x - density.low.x) / 2};
}

void require_positive(const std::shared_ptr<const Expansion>& expansion, const std::string& mean,
                      const std::vector<Weight>& weights) {
  std::vector<Range> variables(weights.size());
  std::ranges::transform(weights, variables.begin(), range_of);
  std::array<Sites, 3> sites{};
  Index shape{1, 1, 1};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    // Coarse modes say nothing of how the mean varies.
    const std::size_t cells = expansion->resolution[axis];
    sites[axis] = {cells * ((32 + cells - 1) / cells), true};
    if (axis < expansion->dim) shape[axis] = sites[axis].count();
  }
  const FieldSampler field(expansion, sites);
  const std::vector<double> means =
      SpaceFormula("mean-coefficient", mean, expansion->dim).at(sites);
  std::vector<double> least = means;
  const std::size_t groups = expansion->groups.size();
  for (std::size_t group = 0; group < groups; ++group) {
    const std::vector<Range> sums = group_ranges(field, group, variables);
    for_each_index({}, field.corner(), [&](const Index& at) {
      const Range sum = sums[place_in(field.corner(), at)];
      // A site in the middle of an axis is its own image.
      std::size_t own_image = 0;
      for (std::size_t axis = 0; axis < 3; ++axis)
        own_image |= (2 * at[axis] + 1 == shape[axis] ? 1U : 0U) << axis;
      for (std::size_t image = 0; image < groups; ++image) {
        if ((image & own_image) != 0) continue;
        const double sign = std::popcount(image & group) % 2 == 0 ? 1 : -1;
        least[place_in(shape, field.reflected(at, image))] += sign * sum.middle - sum.half_width;
      }
    });
  }

  // The site where the field takes away the largest share of the mean.
  double worst_share = 0;
  Index worst{};
  for_each_index({}, shape, [&](const Index& at) {
    const std::size_t site = place_in(shape, at);
    const double share = means[site] > 0 ? 1 - least[site] / means[site] : HUGE_VAL;
    if (share <= worst_share) return;
    worst_share = share;
    worst = at;
  });
  const Point where{sites[0].position(worst[0]), sites[1].position(worst[1]),
                    sites[2].position(worst[2])};
  require(worst_share < 1 - 1e-12, "the affine coefficient can reach zero: at ",
          point_text(expansion->dim, where), " it goes down to ",
          rounded_text(least[place_in(shape, worst)]), "; raise --mean-coefficient",
          std::isfinite(worst_share)
              ? concat(", or scale the random field by less than ", rounded_text(1 / worst_share))
              : "");
}

}  // namespace mobiq::pde
