#include "pde/identity.hpp"

#include "core/digest.hpp"
#include "core/text.hpp"

namespace mobiq::pde {

std::string terms_text(const MaternField& field) {
  return field.all_terms ? "auto" : concat(field.terms);
}

std::vector<std::string> texts_of(const std::vector<FieldValue>& data) {
  std::vector<std::string> lines;
  lines.reserve(data.size());
  for (const auto& [point, value, deviation] : data) {
    lines.push_back(joined({exact_text(point[0]), exact_text(point[1]), exact_text(point[2]),
                            exact_text(value), exact_text(deviation)},
                           " "));
  }
  return lines;
}

void add_settings(const SineSeries& series, Settings& settings) {
  settings["random-field"] = {"sine"};
  settings["decay"] = {exact_text(series.decay)};
  settings["amplitude"] = {exact_text(series.amplitude)};
}

void add_settings(const MaternField& field, Settings& settings) {
  settings["random-field"] = {"matern"};
  for (const double length : field.lengths.empty() ? std::vector{field.length} : field.lengths)
    settings["matern-length"].push_back(exact_text(length));
  settings["matern-smoothness"] = {exact_text(field.smoothness)};
  settings["matern-variance"] = {exact_text(field.variance)};
  if (!field.data.empty()) settings[field_data_key] = texts_of(field.data);
}

Settings settings_of(const Diffusion& problem) {
  Settings settings;
  const auto set = [&](const char* name, std::string_view value) {
    settings[name] = {std::string(trimmed(value))};
  };
  set("model", concat("diffusion", problem.space_dim, "d"));
  set("coefficient", problem.form == CoefficientForm::affine ? "affine" : "lognormal");
  set("mean-coefficient", problem.mean_coefficient);
  set("source", problem.source);
  for (std::size_t side = 0; side < 2 * problem.space_dim; ++side)
    set(side_names[side], problem.sides[side].value_or("no-flow"));
  if (const auto* series = std::get_if<SineSeries>(&problem.random_field)) {
    add_settings(*series, settings);
  } else if (const auto* matern = std::get_if<MaternField>(&problem.random_field)) {
    add_settings(*matern, settings);
  } else {
    const auto& modes = std::get<GridModes>(problem.random_field);
    std::string summary = modes.on_cells ? "cells" : "vertices";
    for (const std::size_t count : modes.shape) summary += concat(" ", count);
    const std::string_view bytes(reinterpret_cast<const char*>(modes.values.data()),
                                 modes.values.size() * sizeof(double));
    set("modes-data", concat(summary, ", CRC-64 ", digest(bytes)));
    set("amplitude", exact_text(modes.amplitude));
  }
  return settings;
}

}  // namespace mobiq::pde
