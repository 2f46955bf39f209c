#pragma once

#include "mobiq/pde/diffusion.hpp"

namespace mobiq::pde {

/// Where --dim is not the number of all variables, a stored job has the field's terms, or "auto",
/// under the first key. It has the measurements under the second.
inline constexpr const char *field_terms_key = "field-terms", *field_data_key = "field-data-data";

std::string terms_text(const MaternField& field);
std::vector<std::string> texts_of(const std::vector<FieldValue>& data);
/// These add the options of a field, without its number of terms.
void add_settings(const SineSeries& series, Settings& settings);
void add_settings(const MaternField& field, Settings& settings);

/// The options that state `problem`, but for its quantities and the name of a file of modes.
Settings settings_of(const Diffusion& problem);

}  // namespace mobiq::pde
