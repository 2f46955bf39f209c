// The whole library, apart from mobiq/parallel/mpi.hpp, which needs MPI's header. Start at
// `integrate` in driver/integrate.hpp: it takes a `Model` and `Options`, and returns a `Result`.
// Indices count from 0, except in formulas.
#pragma once

#include "mobiq/approximation/approximation.hpp"
#include "mobiq/construct/built_in.hpp"
#include "mobiq/construct/construct.hpp"
#include "mobiq/core/error.hpp"
#include "mobiq/driver/integrate.hpp"
#include "mobiq/external/external.hpp"
#include "mobiq/pde/diffusion.hpp"
#include "mobiq/pde/mesh_diffusion.hpp"
#include "mobiq/rule_files/rule_file.hpp"
