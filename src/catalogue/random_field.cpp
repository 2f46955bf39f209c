#include "catalogue/random_field.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <utility>

#include "core/input/point_table.hpp"
#include "core/require.hpp"
#include "pde/identity.hpp"
#include "problem/variables/variables.hpp"
#include "store/job_settings.hpp"

namespace mobiq::catalogue {
namespace {

void refuse_field_options(const SettingsReader& read, std::initializer_list<const char*> names,
                          std::string_view owner) {
  for (const char* name : names)
    require(!read.has(name), "--", name, " belongs to ", owner, "; drop it, or give that");
}

bool is_auto(const std::optional<std::string>& terms) {
  return lower_case(trimmed(terms.value_or(""))) == "auto";
}

/// A stored run has each measurement as a line of numbers, so it needs the file no more.
std::vector<FieldValue> stored_measurements(const SettingsReader& read) {
  std::vector<FieldValue> data;
  for (const std::string& line : read.texts(pde::field_data_key)) {
    const Settings cells{{"line", {line}}};
    const std::vector<double> numbers = SettingsReader(cells).numbers("line");
    require(numbers.size() == 5, "the stored measurements are damaged; give --field-data again");
    data.push_back({{numbers[0], numbers[1], numbers[2]}, numbers[3], numbers[4]});
  }
  return data;
}

void pad_correlation(Settings& settings, std::size_t named, std::size_t dim) {
  const auto given = settings.find("correlation-data");
  if (given == settings.end() || given->second.size() != named * named) return;
  std::vector<std::string> padded(dim * dim, "0");
  for (std::size_t i = 0; i < dim; ++i) {
    padded[i * dim + i] = "1";
    for (std::size_t j = 0; i < named && j < named; ++j)
      padded[i * dim + j] = given->second[i * named + j];
  }
  given->second = std::move(padded);
}

}  // namespace

void complete_field_settings(Settings& settings) {
  const SettingsReader read(settings);
  const bool has_own_terms =
      read.has("mesh-file") || read.has("field-at") || read.has("field-data");
  if (is_auto(read.text("dim")) || (has_own_terms && !read.has(pde::field_terms_key))) {
    settings[pde::field_terms_key] = {
        is_auto(read.text("dim")) ? "auto" : concat(read.count("dim").value_or(0))};
    settings.erase("dim");
  }
  // A run may be resumed from another folder. The model adds a digest of what it reads.
  for (const char* name : {"modes", "mesh-file", "field-at"}) {
    if (!read.has(name)) continue;
    for (std::string& path : settings[name]) {
      require(!path.empty(), "--", name, " needs a file name");
      path = std::filesystem::absolute(path);
    }
  }
}

void inline_field_data(Settings& settings, std::size_t space_dim) {
  const auto path = SettingsReader(settings).text("field-data");
  if (!path) return;
  std::vector<FieldValue> data;
  for (const auto& [point, value, deviation] : read_measurements(*path, space_dim))
    data.push_back({point, value, deviation});
  settings[pde::field_data_key] = pde::texts_of(data);
  settings.erase("field-data");
}

std::vector<Variable> own_variables(const SettingsReader& read) {
  if (!read.has("variable")) return {};
  std::vector<Variable> variables =
      job_from_settings({{"variable", read.texts("variable")}}).variables;
  std::erase_if(variables,
                [](const Variable& variable) { return is_field_variable(variable.name); });
  return variables;
}

void name_field_variables(Settings& settings, std::size_t dim) {
  const auto variables = settings.find("variable");
  if (variables == settings.end()) return;
  const std::size_t named = variables->second.size();
  for (std::size_t j = named; j < dim; ++j)
    variables->second.push_back(concat(field_variable_prefix, j - named + 1, " ~ normal"));
  pad_correlation(settings, named, dim);
}

std::variant<std::monostate, SineSeries, MaternField> random_field_from(const SettingsReader& read,
                                                                        std::size_t terms) {
  const bool has_all_terms = is_auto(read.text(pde::field_terms_key));
  if (read.has(pde::field_terms_key) && !has_all_terms)
    terms = read.count(pde::field_terms_key, 0).value_or(0);
  const bool needs_matern = has_all_terms || read.has(pde::field_data_key);
  const bool is_matern = read.has("random-field")
                             ? read.choice("random-field", {"sine", "matern"}) == 1
                             : needs_matern;
  if (terms == 0 && !has_all_terms) {
    require(!needs_matern,
            "--field-data needs --dim, the number of the random field's terms, or --dim auto");
    for (const char* name : field_options)
      require(!read.has(name), "--", name,
              " needs --dim, the number of the random field's terms, or --dim auto");
    return {};
  }
  if (!is_matern) {
    require(!needs_matern, "--dim auto and --field-data need --random-field matern");
    refuse_field_options(read, {"matern-length", "matern-smoothness", "matern-variance"},
                         "--random-field matern");
    const SineSeries usual;
    return SineSeries{terms, read.number("decay").value_or(usual.decay),
                      read.number("amplitude").value_or(usual.amplitude)};
  }
  refuse_field_options(read, {"decay", "amplitude"}, "--random-field sine");
  MaternField field{.terms = terms,
                    .lengths = read.numbers("matern-length"),
                    .all_terms = has_all_terms,
                    .data = stored_measurements(read)};
  if (field.lengths.size() == 1) field.length = std::exchange(field.lengths, {})[0];
  field.smoothness = read.number("matern-smoothness").value_or(field.smoothness);
  field.variance = read.number("matern-variance").value_or(field.variance);
  return field;
}

}  // namespace mobiq::catalogue
