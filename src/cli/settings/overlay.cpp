#include "cli/settings/overlay.hpp"

#include <algorithm>

#include "catalogue/catalogue.hpp"

namespace mobiq::cli {

Settings overlaid(Settings under, const Settings& over) {
  static const std::vector<std::vector<std::string>> alternatives{
      {"weight", "weight-expr", "covariance", "covariance-data", "variable"},
      {"rule", "rule-data"},
      {"overwrite", "resume"}};
  for (const auto& names : alternatives) {
    if (std::none_of(names.begin(), names.end(),
                     [&](const auto& name) { return over.contains(name); }))
      continue;
    for (const auto& name : names) under.erase(name);
  }
  if (over.contains("weight") || over.contains("weight-expr") || over.contains("variable"))
    under.erase("mean");
  // Beside a mesh or points of the user's own, --dim counts only the field's terms.
  if (over.contains("variable") && !under.contains("mesh-file") && !under.contains("field-at"))
    under.erase("dim");
  // A budget replaces the options that fix the size of a run, and any of those replaces it.
  for (const char* name : {"points", "replicates"}) {
    if (over.contains("budget")) under.erase(name);
    if (over.contains(name)) under.erase("budget");
  }
  catalogue::drop_replaced_model(under, over);
  for (const auto& [name, values] : over) under[name] = values;
  return under;
}

}  // namespace mobiq::cli
