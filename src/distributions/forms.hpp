// From the name and arguments that a user writes to a member of a family.
#pragma once

#include <string>
#include <vector>

#include "distributions/density.hpp"

namespace mobiq {

/// One number in a distribution's brackets. A bare one has no name.
struct Argument {
  std::string name;
  double value = 0;
};

/// How messages list the forms of the distribution with this name, or of all if there is none.
std::string usage_of_forms(std::string_view name);

/// Throws InputError, whose message goes on from "the weight W".
Density density_of_form(std::string_view name, const std::vector<Argument>& arguments);

}  // namespace mobiq
