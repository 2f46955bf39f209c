#include <dlfcn.h>

#include <filesystem>

#include "core/require.hpp"
#include "mpi_calls.hpp"

namespace mobiq {
namespace {

std::atomic<const python::MpiCalls*> loaded_calls = nullptr;

}  // namespace

const python::MpiCalls& python::load_mpi() {
  if (loaded_calls) return *loaded_calls;
  Dl_info module{};
  dladdr(&loaded_calls, &module);
  const auto path =
      std::filesystem::path(module.dli_fname).replace_filename("libmobiq_mpi_calls.so");
  // Open MPI's own plugins need its symbols to be global.
  void* const library = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
  if (library == nullptr) {
    throw InputError(concat("this mobiq was built without this machine's MPI (", dlerror(),
                            "); load your MPI, and install mobiq from its source"));
  }
  loaded_calls = reinterpret_cast<const MpiCalls* (*)()>(dlsym(library, "mobiq_mpi_calls"))();
  return *loaded_calls;
}

std::shared_ptr<Team> start_mpi() { return python::load_mpi().start(); }

void stop_mpi() {
  if (loaded_calls) python::load_mpi().stop();
}

void abort_mpi(int code) { python::load_mpi().abort(code); }

std::string mpi_version() { return loaded_calls ? python::load_mpi().version() : "no MPI"; }

}  // namespace mobiq
