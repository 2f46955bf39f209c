// The covariance and the mean of some variables, from tables whose names are matched or refused.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/input/number_table.hpp"

namespace mobiq {

/// A mean, or a covariance row by row, with the names of its variables.
struct NamedNumbers {
  /// A name for each variable; empty if the table has none.
  std::vector<std::string> names;
  std::vector<double> values;
};

/// A square table, or one triangle of it with the diagonal, row by row. The variables are in the
/// order of its rows. Throws InputError, naming `source`.
NamedNumbers covariance_from(NumberTable table, const std::string& source);

/// A table of one row or one column, for `dim` variables, or any number if that is 0. If both the
/// table and the variables have `names`, it is put in their order. Throws InputError.
NamedNumbers mean_from(const NumberTable& table, const std::string& source, std::size_t dim,
                       const std::vector<std::string>& names);

/// The correlations of the variables with these `names`. If both they and the matrix have names, it
/// may have them in any order, and leave out those that are independent. Throws InputError.
std::vector<double> correlation_of(const NamedNumbers& matrix,
                                   const std::vector<std::string>& names,
                                   const std::string& source);

}  // namespace mobiq
