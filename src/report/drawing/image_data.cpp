#include "report/drawing/image_data.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "statistics/fields.hpp"

namespace mobiq {

std::string image_data(const FieldEstimate& field) {
  std::vector<std::string> extent, spacing;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const std::size_t cells = axis < field.shape.size() ? field.shape[axis] - 1 : 0;
    extent.push_back(concat("0 ", cells));
    spacing.push_back(exact_text(1 / static_cast<double>(std::max<std::size_t>(cells, 1))));
  }
  std::string text = concat(
      "<?xml version='1.0'?>\n<VTKFile type='ImageData' version='1.0'>\n<ImageData WholeExtent='",
      joined(extent, " "), "' Origin='0 0 0' Spacing='", joined(spacing, " "),
      "'>\n<Piece Extent='", joined(extent, " "), "'>\n<PointData Scalars='mean'>\n");
  for (const auto& [name, member] : field_arrays) {
    const std::vector<double>& values = field.*member;
    // One replicate gives no errors.
    if (std::all_of(values.begin(), values.end(), [](double x) { return std::isnan(x); })) continue;
    text += concat("<DataArray type='Float64' Name='", name, "' format='ascii'>\n");
    for (std::size_t i = 0; i < values.size(); ++i)
      text += exact_text(values[i]) + ((i + 1) % field.shape[0] == 0 ? '\n' : ' ');
    text += "</DataArray>\n";
  }
  return text + "</PointData>\n</Piece>\n</ImageData>\n</VTKFile>\n";
}

}  // namespace mobiq
