#pragma once

#include <map>
#include <string>
#include <vector>

namespace mobiq {

/// Named lists of text values, such as {"mesh", {"64"}}. An option of the program goes by its name
/// on the command line, without the dashes.
using Settings = std::map<std::string, std::vector<std::string>>;

}  // namespace mobiq
