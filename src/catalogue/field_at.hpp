// The user's own model, given a random field's values at its own points.
#pragma once

#include "catalogue/catalogue.hpp"
#include "mobiq/external/external.hpp"

namespace mobiq::catalogue {

/// Makes the user's model for inputs of these names, of which the last are the field's values.
using MakeOwnModel =
    std::function<Model(const ExternalOptions&, const std::vector<std::string>& inputs)>;

/// The dimension of the space in which the points of --field-at lie.
std::size_t space_dim_of_points(const SettingsReader& read);

/// Its variables are the named ones, and then the field's. Throws as `make` does.
Model model_with_field(const SettingsReader& read, ExternalOptions options,
                       const MakeOwnModel& make);

}  // namespace mobiq::catalogue
