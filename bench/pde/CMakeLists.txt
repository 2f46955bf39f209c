# Built only on request, and only where SuiteSparse and OpenBLAS are installed.
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse)
find_library(CHOLMOD_LIBRARY cholmod)
pkg_check_modules(OPENBLAS QUIET IMPORTED_TARGET openblas)

function(mobiq_pde_bench name)
  add_executable(pde_${name} ${name}.cpp)
  mobiq_compile_settings(pde_${name})
  target_include_directories(pde_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(pde_${name} PRIVATE mobiq_pde ${ARGN})
endfunction()

mobiq_pde_bench(scaling)
mobiq_pde_bench(far_nodes)
if(OPENBLAS_FOUND)
  mobiq_pde_bench(field_speed PkgConfig::OPENBLAS)
endif()
if(OPENBLAS_FOUND AND CHOLMOD_INCLUDE_DIR AND CHOLMOD_LIBRARY)
  foreach(name solver_speed mesh_speed)
    mobiq_pde_bench(${name} Eigen3::Eigen ${CHOLMOD_LIBRARY} PkgConfig::OPENBLAS)
    target_include_directories(pde_${name} SYSTEM PRIVATE ${CHOLMOD_INCLUDE_DIR})
    # The peers get the best that the compiler can do on this machine.
    target_compile_options(pde_${name} PRIVATE -march=native -ffp-contract=fast)
    # GCC 12 warns falsely of its own AVX-512 header.
    target_compile_options(pde_${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  endforeach()
endif()
