#include "distributions/family.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "distributions/by_values/by_values.hpp"
#include "distributions/quantile_table.hpp"
#include "mobiq/core/error.hpp"
#include "simd/linear.hpp"

namespace mobiq {
namespace {

/// Within these sizes, squares and ratios of locations and scales stay within the range of doubles.
constexpr double least_scale = 1e-100, greatest_size = 1e100;

std::shared_ptr<const QuantileTable> table_of_shape(const Density& density) {
  const DensityValues shape = [&](std::span<const double> z, double* out) {
    std::fill_n(out, padded(z.size()), 0.0);
    density.family->add_log_shape({density.shape, z.data(), z.size(), 0, 1, 0, out});
    exponentiate(out, z.size());
  };
  const std::string& description = density.description;
  // An end may be a step or a pole, which the table must resolve.
  if (has_end(density)) return density_by_values(shape, description).quantiles;
  return std::make_shared<QuantileTable>(tabulate_quantiles(
      shape, survey_weight(sample_octaves(shape), description), {}, description));
}

}  // namespace

Form named_form(std::string_view name, std::vector<std::string_view> parameters, Form::MakeLaw law,
                Form::MakeMember member) {
  const std::vector<std::string> names(parameters.begin(), parameters.end());
  return {name,  concat(name, "(", joined(names, "=,"), "=)"), std::move(parameters), 0, {}, law,
          member};
}

Density density_of_member(const Family& family, const Member& member) {
  std::vector<std::string> texts(member.parameters.size());
  std::ranges::transform(member.parameters, texts.begin(), exact_text);
  Density density;
  density.family = &family;
  density.description = concat(member.name, "(", joined(texts, ","), ")");
  if (!(member.scale >= least_scale && member.scale <= greatest_size &&
        std::abs(member.location) <= greatest_size)) {
    throw InputError(
        concat("needs ", member.scale_requirement, ", and sizes between 1e-100 and 1e100"));
  }
  density.location = member.location;
  density.scale = member.scale;
  density.shape = member.shape;
  density.log_constant = std::log(member.normaliser / member.scale);
  density.low = member.low;
  density.high = member.high;
  if (family.quantiles == nullptr) density.quantiles = table_of_shape(density);
  return density;
}

}  // namespace mobiq
