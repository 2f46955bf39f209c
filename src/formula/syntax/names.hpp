// Gives the names in a syntax tree their meaning.
#pragma once

#include "formula/formula.hpp"
#include "formula/syntax/parser.hpp"

namespace mobiq::formula {

/// Turns every name into a number or a column, also where unrolling will never look, so that a
/// slip in an unused branch is reported too. Throws InputError.
void resolve_names(Tree& tree, const FormulaScope& scope);

}  // namespace mobiq::formula
