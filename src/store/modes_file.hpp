#pragma once

#include <string>

#include "mobiq/pde/diffusion.hpp"

namespace mobiq {

/// The dataset "modes" or "cell_modes" of a user's HDF5 file, as docs/random-fields.md lays it out:
/// the first `terms` modes, or all if that is 0. Throws InputError, also past `max_values`.
GridModes read_modes_file(const std::string& path, std::size_t terms, std::size_t max_values);

}  // namespace mobiq
