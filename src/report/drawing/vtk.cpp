#include "report/drawing/vtk.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"
#include "statistics/fields.hpp"

namespace mobiq {
namespace {

std::string data_array(std::string_view attributes, std::size_t count, std::size_t per_line,
                       const auto& text_of) {
  std::string text = concat("<DataArray ", attributes, " format='ascii'>\n");
  for (std::size_t i = 0; i < count; ++i)
    text += text_of(i) + ((i + 1) % per_line == 0 ? '\n' : ' ');
  return text + "</DataArray>\n";
}

std::string point_data(const FieldEstimate& field, std::size_t per_line) {
  std::string text = "<PointData Scalars='mean'>\n";
  for (const auto& [name, member] : field_arrays) {
    const std::vector<double>& values = field.*member;
    // One replicate gives no errors.
    if (std::all_of(values.begin(), values.end(), [](double x) { return std::isnan(x); })) continue;
    text += data_array(concat("type='Float64' Name='", name, "'"), values.size(), per_line,
                       [&](std::size_t i) { return exact_text(values[i]); });
  }
  return text + "</PointData>\n";
}

std::string image_data(const FieldEstimate& field) {
  std::vector<std::string> extent, spacing;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const std::size_t cells = axis < field.shape.size() ? field.shape[axis] - 1 : 0;
    extent.push_back(concat("0 ", cells));
    spacing.push_back(exact_text(1 / static_cast<double>(std::max<std::size_t>(cells, 1))));
  }
  return concat("<VTKFile type='ImageData' version='1.0'>\n<ImageData WholeExtent='",
                joined(extent, " "), "' Origin='0 0 0' Spacing='", joined(spacing, " "),
                "'>\n<Piece Extent='", joined(extent, " "), "'>\n",
                point_data(field, field.shape[0]), "</Piece>\n</ImageData>\n");
}

std::string unstructured_grid(const FieldEstimate& field) {
  const FieldMesh& mesh = field.mesh;
  const std::size_t corners = mesh.dim + 1, cells = mesh.cells.size() / corners,
                    vertices = field.shape[0];
  const auto coordinate = [&](std::size_t i) {
    return exact_text(i % 3 < mesh.dim ? mesh.points[i / 3 * mesh.dim + i % 3] : 0);
  };
  const std::string cell_type = mesh.dim == 2 ? "5" : "10";
  return concat(
      "<VTKFile type='UnstructuredGrid' version='1.0'>\n<UnstructuredGrid>\n<Piece "
      "NumberOfPoints='",
      vertices, "' NumberOfCells='", cells, "'>\n", point_data(field, 1), "<Points>\n",
      data_array("type='Float64' NumberOfComponents='3'", 3 * vertices, 3, coordinate),
      "</Points>\n<Cells>\n",
      data_array("type='Int64' Name='connectivity'", mesh.cells.size(), corners,
                 [&](std::size_t i) { return concat(mesh.cells[i]); }),
      data_array("type='Int64' Name='offsets'", cells, 1,
                 [&](std::size_t i) { return concat((i + 1) * corners); }),
      data_array("type='UInt8' Name='types'", cells, 1,
                 [&](std::size_t) { return concat(cell_type); }),
      "</Cells>\n</Piece>\n</UnstructuredGrid>\n");
}

}  // namespace

std::string vtk_text(const FieldEstimate& field) {
  return concat("<?xml version='1.0'?>\n",
                field.mesh.dim > 0 ? unstructured_grid(field) : image_data(field), "</VTKFile>\n");
}

}  // namespace mobiq
