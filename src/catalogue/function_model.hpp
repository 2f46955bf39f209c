#pragma once

#include "catalogue/catalogue.hpp"
#include "mobiq/external/external.hpp"

namespace mobiq::catalogue {

/// The model of the host's function. If its outputs are not given, it is called once at `point`.
Model function_model(const SettingsReader& read, const Host& host, ExternalOptions options,
                     const std::vector<double>& point);

}  // namespace mobiq::catalogue
