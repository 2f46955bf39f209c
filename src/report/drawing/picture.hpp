#pragma once

#include <string>
#include <vector>

namespace mobiq::report {

/// A PNG as a data: address. `shares` has the rows from the top. From 0 to 1 they get the colours
/// of viridis; one that is not finite is grey.
std::string picture_address(const std::vector<double>& shares, std::size_t width);

/// All the colours in a column, the highest at the top.
std::string colour_bar_address();

}  // namespace mobiq::report
