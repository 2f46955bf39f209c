// What a file of families/ defines. Each form of a family gives a `Law`, which is all that a run
// needs. A family may have SIMD kernels as well, and is then sampled as it is and not through its
// normal score. The kernels describe its standard member, in the variable z = (x - location) /
// scale, by a shape: a function of z that is proportional to the density. The shape should be near
// 1 where the mass is, so that it neither overflows nor loses digits.
#pragma once

#include <string_view>
#include <vector>

#include "distributions/laws/law.hpp"

namespace mobiq {

/// Asks a kernel to add log shape(z) to `logarithm`, at z = (t - origin) slope + offset. Both
/// arrays have room for `padded(count)` values.
struct ShapeBatch {
  ShapeParameters shape;
  const double* t;
  std::size_t count;
  double origin, slope, offset;
  double* logarithm;
};

/// Asks a kernel for x = location + scale Q(cube / 2^64), where Q is the inverse CDF of z. Both
/// arrays have room for `padded(count)` values.
struct QuantileBatch {
  ShapeParameters shape;
  const std::uint64_t* cube;
  std::size_t count;
  double location, scale;
  double* x;
};

/// The member of a family that the user's parameters select.
struct Member {
  /// The member is described as name(parameters), which must read back as the same member.
  std::string_view name;
  std::vector<double> parameters;
  double location = 0, scale = 1;
  ShapeParameters shape{};
  /// The density of z is this times the shape.
  long double normaliser = 1;
  /// The support, in x.
  SupportEnd low{-HUGE_VAL}, high{HUGE_VAL};
  /// What the user is asked for if the scale is not positive.
  std::string_view scale_requirement = "a positive scale";
};

/// A way to write a member of a family for `Weight::parse`.
struct Form {
  /// Both receive all the parameters. They throw InputError if one is out of range, with a message
  /// that goes on from "the weight W".
  using MakeLaw = Law (*)(const std::vector<double>& parameters);
  using MakeMember = Member (*)(const std::vector<double>& parameters);

  std::string_view name;
  /// How messages show the form.
  std::string usage;
  std::vector<std::string_view> parameters;
  /// So many may be given without their names. It is 0 where packages disagree on their order.
  std::size_t most_bare = 0;
  /// The values of the last parameters, if they are left out.
  std::vector<double> defaults{};
  MakeLaw law = nullptr;
  /// This is null for a family without kernels.
  MakeMember member = nullptr;
};

/// A form whose parameters must all be given, with their names.
Form named_form(std::string_view name, std::vector<std::string_view> parameters, Form::MakeLaw law,
                Form::MakeMember member = nullptr);

/// A family of distributions. It needs only `forms`. One with kernels needs `add_log_shape` too.
struct Family {
  std::vector<Form> forms;
  /// Outside the support the logarithm must be -∞, if a quantile table or the plain Möbius map is
  /// to be used.
  void (*add_log_shape)(ShapeBatch) = nullptr;
  /// log shape(z) by the standard library, whose rounding released plans and approximations have.
  /// A new family needs none, since `add_log_shape` then serves.
  double (*scalar_log_shape)(ShapeParameters, double z) = nullptr;
  /// Without this, each member gets a `QuantileTable` of its shape.
  void (*quantiles)(QuantileBatch) = nullptr;
  /// The orthonormal polynomials, as density.hpp defines them. Without them, the variable takes no
  /// part in control variates.
  unsigned (*max_degree)(ShapeParameters) = nullptr;
  RecurrenceStep (*recurrence)(ShapeParameters, double degree) = nullptr;
  /// Whether all moments are finite, so that `recurrence` holds for every degree. A sparse grid
  /// then uses Gauss rules.
  bool has_all_moments = false;
  /// Without this, the Möbius map has the scale that it has for a normal.
  double (*mobius_scale)(ShapeParameters, double scale, double for_normal) = nullptr;
};

/// The families that CMakeLists.txt lists, in its order.
const std::vector<const Family*>& families();

const Family& normal_family();
const Family& uniform_family();

/// Throws InputError, as a form does, if the member's location or scale is out of range.
Density density_of_member(const Family& family, const Member& member);

}  // namespace mobiq
