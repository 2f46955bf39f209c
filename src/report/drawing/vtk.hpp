#pragma once

#include "mobiq/estimation/result.hpp"

namespace mobiq {

/// A file for ParaView: image data, or an unstructured grid if the field has a mesh.
std::string vtk_text(const FieldEstimate& field);

}  // namespace mobiq
