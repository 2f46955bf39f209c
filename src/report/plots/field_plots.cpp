#include "report/plots/field_plots.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "report/drawing/chart.hpp"
#include "report/drawing/markup.hpp"
#include "report/drawing/mesh_raster.hpp"
#include "report/drawing/picture.hpp"

namespace mobiq::report {
namespace {

constexpr std::size_t most_fields = 8, most_vertices = 1025;
constexpr std::array<const char*, 3> direction_names{"x", "y", "z"};

/// The mean or the variance of a field.
struct Moment {
  const FieldEstimate& field;
  std::string name;
  const std::vector<double>&values, &errors;

  std::string title() const { return concat(escaped(field.name, 12), ": ", name); }
};

/// The vertices that are drawn along one side: all, or evenly spread ones with both ends.
std::vector<std::size_t> drawn_vertices(std::size_t side) {
  std::vector<std::size_t> vertices(std::min(side, most_vertices));
  const std::size_t gaps = vertices.size() - 1;
  for (std::size_t k = 0; k <= gaps; ++k) vertices[k] = (k * (side - 1) + gaps / 2) / gaps;
  return vertices;
}

long double coordinate_of(std::size_t vertex, std::size_t side) {
  return static_cast<long double>(vertex) / (side - 1);
}

TitledAxis unit_axis(std::size_t direction) {
  return {direction_names.at(direction), Axis::linear({0, 1}, 0)};
}

Extent extent_of(const std::vector<double>& values) {
  Extent extent;
  for (const double value : values) extent.add(value);
  return extent;
}

std::string field_caption(const Moment& moment) {
  const Extent values = extent_of(moment.values), errors = extent_of(moment.errors);
  const auto text = [](long double value, int digits) {
    return rounded_text(static_cast<double>(value), digits);
  };
  const bool all_finite = std::all_of(moment.values.begin(), moment.values.end(),
                                      [](double value) { return std::isfinite(value); });
  return concat(
      "The whole field runs from ", text(values.low, 3), " to ", text(values.high, 3), ". ",
      errors.empty() ? "It has no error estimate."
                     : concat("Its largest standard error is ", text(errors.high, 2), "."),
      all_finite ? "" : " Values that are not finite are grey or left out.");
}

std::string curve_plot(const Run& run, const Moment& moment, const Pen& pen) {
  std::vector<Point> points;
  std::vector<Span> spans;
  Extent extent = extent_of(moment.values);
  for (const std::size_t k : drawn_vertices(moment.values.size())) {
    const long double x = coordinate_of(k, moment.values.size()), y = moment.values[k];
    points.push_back({x, y});
    if (!std::isfinite(moment.errors.at(k))) continue;
    spans.push_back({x, y - 2 * moment.errors[k], y + 2 * moment.errors[k]});
    extent.add(spans.back().low);
    extent.add(spans.back().high);
  }
  Chart chart(moment.title(), stamp_of(run), unit_axis(0), {moment.name, Axis::linear(extent)});
  const Pen line{pen.colour};
  chart.band("errors", spans, line);
  chart.series("values", points, line);
  chart.legend(line, moment.name + (spans.empty() ? "" : " ± 2 standard errors"));
  return figure(chart.svg("field-" + moment.name), field_caption(moment));
}

/// A plane of vertices, with its rows from the top.
struct Slice {
  std::size_t across = 0, up = 0, width = 0;
  /// Such as ", z = 0.5".
  std::string where;
  std::vector<double> values;
};

/// Through the middle of the remaining direction, if there is one.
Slice slice_of(const Moment& moment, std::size_t across, std::size_t up) {
  const auto& shape = moment.field.shape;
  const std::array<std::size_t, 3> strides{1, shape[0], shape[0] * shape[1]};
  const auto columns = drawn_vertices(shape[across]), rows = drawn_vertices(shape[up]);
  Slice slice{across, up, columns.size(), "", {}};
  std::size_t start = 0;
  if (shape.size() == 3) {
    const std::size_t normal = 3 - across - up, middle = shape[normal] / 2;
    start = middle * strides.at(normal);
    slice.where = concat(", ", direction_names.at(normal), " = ",
                         rounded_text(static_cast<double>(coordinate_of(middle, shape[normal]))));
  }
  for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
    for (const std::size_t column : columns)
      slice.values.push_back(
          moment.values.at(start + *row * strides[up] + column * strides[across]));
  }
  return slice;
}

std::string map_plots(const Run& run, const Moment& moment) {
  std::vector<Slice> slices{slice_of(moment, 0, 1)};
  if (moment.field.shape.size() == 3)
    slices.insert(slices.end(), {slice_of(moment, 0, 2), slice_of(moment, 1, 2)});
  // The scale is that of the whole field, so that a peak between the slices still shows on the bar.
  const TitledAxis scale{moment.name, Axis::linear(extent_of(moment.values), 0)};
  std::string figures;
  for (Slice& slice : slices) {
    for (double& value : slice.values) value = scale.axis.share(value);
    Chart chart(moment.title() + slice.where, stamp_of(run), unit_axis(slice.across),
                unit_axis(slice.up), Chart::Shape::square);
    // Each pixel has its vertex at its centre.
    const std::size_t height = slice.values.size() / slice.width;
    const long double beside = 0.5L / (slice.width - 1), above = 0.5L / (height - 1);
    chart.picture(picture_address(slice.values, slice.width), {-beside, 1 + above},
                  {1 + beside, -above});
    chart.colour_bar(colour_bar_address(), scale);
    figures += figure(chart.svg("field-" + moment.name),
                      &slice == slices.data() ? field_caption(moment) : "");
  }
  return figures;
}

std::string mesh_plots(const Run& run, const Moment& moment) {
  const FieldMesh& mesh = moment.field.mesh;
  const TitledAxis scale{moment.name, Axis::linear(extent_of(moment.values), 0)};
  std::string figures;
  for (const auto& [across, up] :
       std::array<std::pair<std::size_t, std::size_t>, 3>{{{0, 1}, {0, 2}, {1, 2}}}) {
    if (up >= mesh.dim) break;
    MeshRaster raster(mesh, moment.values, across, up);
    for (double& value : raster.values) value = scale.axis.share(value);
    const long double right = raster.left + raster.side, top = raster.bottom + raster.side;
    const std::string where = mesh.dim == 2 ? ""
                                            : concat(", ", direction_names.at(3 - across - up),
                                                     " = ", rounded_text(raster.depth));
    Chart chart(moment.title() + where, stamp_of(run),
                {direction_names.at(across), Axis::linear({raster.left, right}, 0)},
                {direction_names.at(up), Axis::linear({raster.bottom, top}, 0)},
                Chart::Shape::square);
    chart.picture(picture_address(raster.values, MeshRaster::pixels), {raster.left, top},
                  {right, raster.bottom});
    chart.colour_bar(colour_bar_address(), scale);
    figures += figure(chart.svg("field-" + moment.name),
                      figures.empty() ? field_caption(moment) + " Grey is outside the mesh." : "");
  }
  return figures;
}

std::string plots_of_field(const Run& run, const FieldEstimate& field, const Pen& pen) {
  std::vector<std::string> sides(field.shape.size());
  for (std::size_t k = 0; k < sides.size(); ++k) sides[k] = concat(field.shape[k]);
  const bool thinned = field.mesh.dim == 0 &&
                       *std::max_element(field.shape.begin(), field.shape.end()) > most_vertices;
  std::string notes = note(concat(
      joined(sides, " × "), " vertices",
      thinned ? concat(", of which at most ", most_vertices, " a side are drawn") : "",
      ". The tolerance does not apply to a field, and its errors leave out the discretisation."));
  std::string plots;
  for (const Moment& moment : {Moment{field, "mean", field.mean, field.mean_error},
                               Moment{field, "variance", field.variance, field.variance_error}}) {
    if (extent_of(moment.values).empty()) {
      notes += note(concat("The ", moment.name, " has no finite value."));
    } else if (field.mesh.dim > 0) {
      plots += mesh_plots(run, moment);
    } else {
      plots += field.shape.size() == 1 ? curve_plot(run, moment, pen) : map_plots(run, moment);
    }
  }
  return concat(element("h3", "Field " + escaped(field.name, 200)), notes,
                element("div", plots,
                        field.shape.size() == 3 || field.mesh.dim == 3 ? "plots slices" : "plots"));
}

}  // namespace

std::string field_plots(const Run& run, const Pen& pen) {
  const auto& fields = run.result.fields;
  std::string markup;
  for (std::size_t k = 0; k < std::min(fields.size(), most_fields); ++k)
    markup += plots_of_field(run, fields[k], pen);
  if (fields.size() > most_fields) {
    markup += note(concat("Only the first ", most_fields, " of ", fields.size(),
                          " fields are plotted. <code>mobiq export</code> writes any of them."));
  }
  return markup;
}

}  // namespace mobiq::report
