// The options of a random field, for the built-in PDEs and for the user's own model.
#pragma once

#include "catalogue/catalogue.hpp"
#include "mobiq/pde/diffusion.hpp"

namespace mobiq::catalogue {

inline constexpr std::array field_options{
    "random-field",      "decay",           "amplitude", "matern-length",
    "matern-smoothness", "matern-variance", "field-data"};

/// Where --dim is not the number of all variables, but of the field's terms, this moves it to a key
/// of its own.
void complete_field_settings(Settings& settings);

/// Where the field's variables come after named ones, they need names too. This appends those, up
/// to `dim` variables in all.
void name_field_variables(Settings& settings, std::size_t dim);
/// The variables without those that `name_field_variables` has added.
std::vector<Variable> own_variables(const SettingsReader& read);

/// Puts the measurements of --field-data into the settings, for a domain of so many dimensions.
void inline_field_data(Settings& settings, std::size_t space_dim);

/// `terms` holds unless the settings have their own key. Nothing if there are none.
std::variant<std::monostate, SineSeries, MaternField> random_field_from(const SettingsReader& read,
                                                                        std::size_t terms);

}  // namespace mobiq::catalogue
