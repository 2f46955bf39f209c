#pragma once

#include "mobiq/estimation/result.hpp"

namespace mobiq {

/// The arrays of `field` on the unit interval, square or cube, as a VTK ImageData file (.vti).
std::string image_data(const FieldEstimate& field);

}  // namespace mobiq
