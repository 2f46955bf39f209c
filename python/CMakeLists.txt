# The system's Python first: it is the one that Debian's NumPy and mpi4py are installed for.
if(NOT SKBUILD)
  find_program(Python_EXECUTABLE python3 HINTS /usr/bin)
endif()
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

set(package ${CMAKE_CURRENT_BINARY_DIR}/mobiq)
add_custom_target(mobiq_python ALL)

function(mobiq_python_module name)
  mobiq_compile_settings(${name})
  target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  # Another module of the process may hold another release of the same parts.
  target_link_options(${name} PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
  set_target_properties(${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package}
                        CXX_VISIBILITY_PRESET hidden INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS ${name} LIBRARY DESTINATION mobiq COMPONENT python EXCLUDE_FROM_ALL)
  add_dependencies(mobiq_python ${name})
endfunction()

Python_add_library(_native MODULE WITH_SOABI native/background_run.cpp native/call_queue.cpp
                   native/module.cpp native/mpi_loader.cpp)
set_target_properties(_native PROPERTIES LOADS_MPI ON)
target_link_libraries(_native PRIVATE mobiq_cli pybind11::headers ${CMAKE_DL_LIBS})
mobiq_python_module(_native)

if(MPI_FOUND)
  add_library(mobiq_mpi_calls MODULE native/mpi_calls.cpp)
  target_link_libraries(mobiq_mpi_calls PRIVATE mobiq_mpi)
  mobiq_python_module(mobiq_mpi_calls)
endif()

file(MAKE_DIRECTORY ${package})
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/mobiq mobiq/*.py mobiq/*.pyi)
foreach(source IN LISTS sources)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/mobiq/${source} ${package}/${source} SYMBOLIC)
endforeach()
