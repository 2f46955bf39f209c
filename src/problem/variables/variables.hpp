// The variables of a problem: their names, their weights, how they depend on each other, and the
// germs that a run samples in their place.
#pragma once

#include "problem/problem.hpp"

namespace mobiq {

/// Fills in the problem's dimension, weights, marginals, germs and factor. Throws InputError.
void settle_variables(Problem& problem, std::size_t model_dim);

/// A random field's variables get this and a number as their names, if they follow named ones.
inline constexpr std::string_view field_variable_prefix = "field_";
bool is_field_variable(std::string_view name);

/// The variable's name, or else x[j].
std::string variable_name(const Problem& problem, std::size_t variable);

/// Turns rotated germs into the model's variables. They are returned in `germs` or, if the problem
/// has a factor, in `spare`, which must then be as large.
Nodes model_variables(const Problem& problem, Values germs, Values spare);

/// Lines with the mean and deviation of each variable, in which a mixed-up convention shows. There
/// are none if all are unnamed and have parameters that leave no doubt.
std::vector<std::string> describe_variables(const Problem& problem);

}  // namespace mobiq
