set(MPI_CXX_SKIP_MPICXX ON)
if(SKBUILD)
  find_package(MPI COMPONENTS CXX)
else()
  find_package(MPI REQUIRED COMPONENTS CXX)
endif()
find_package(Threads REQUIRED)
find_package(Boost 1.71 REQUIRED COMPONENTS program_options)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(PNG 1.6.22 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3)

find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
# A parallel HDF5 serves too, though only rank 0 uses it. Its headers include mpi.h.
add_library(mobiq_hdf5 INTERFACE)
target_link_libraries(mobiq_hdf5 INTERFACE HDF5::HDF5 $<$<BOOL:${HDF5_IS_PARALLEL}>:MPI::MPI_CXX>)

# Asking Eigen's package for 3.4 would reject Eigen 5.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "mobiq needs Eigen 3.4 or later, and ${Eigen3_DIR} has ${Eigen3_VERSION}")
endif()

# Highway's own installation has a CMake package only from 1.0.4.
find_package(hwy 1.0 QUIET)
if(NOT TARGET hwy::hwy)
  pkg_check_modules(HWY REQUIRED IMPORTED_TARGET libhwy>=1.0)
  add_library(hwy::hwy ALIAS PkgConfig::HWY)
endif()

if(MOBIQ_EXTERNAL)
  pkg_check_modules(PCRE2 REQUIRED IMPORTED_TARGET libpcre2-8)
  # Debian's cpp-httplib has no CMake package, and its own installation no pkg-config file.
  find_package(httplib QUIET)
  if(NOT TARGET httplib::httplib)
    pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET cpp-httplib)
    add_library(httplib::httplib ALIAS PkgConfig::HTTPLIB)
  endif()
endif()
