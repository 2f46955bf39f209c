cmake_minimum_required(VERSION 3.21)
project(mobiq VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Weighted integrals over R^d by Möbius-transformed lattices and nets")

string(COMPARE EQUAL ${CMAKE_SYSTEM_NAME} Linux on_linux)
option(MOBIQ_TESTS "Build the tests and examples" ${PROJECT_IS_TOP_LEVEL})
option(MOBIQ_WERROR "Treat warnings as errors" OFF)
option(MOBIQ_EXTERNAL "Plugins, programs, commands and servers as models; needs Linux" ${on_linux})
option(MOBIQ_PYTHON_PACKAGE "Build the Python package, in python/ of the build folder" OFF)
set(MOBIQ_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# A parent project keeps its own build type. If it has none, only this folder is optimised.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(MOBIQ_SANITIZE)
  # Not for Fortran, whose examples are models that run outside the program.
  add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:-fsanitize=${MOBIQ_SANITIZE};-fno-sanitize-recover=all>")
  add_link_options(-fsanitize=${MOBIQ_SANITIZE})
endif()

include(cmake/dependencies.cmake)
include(cmake/parts.cmake)

# In the order of the data flow: a part uses only parts before it.
set(MOBIQ_PARTS core simd dense fft rules rule_files construct formula distributions maps models pde
    external problem sums surrogates grids mixtures sampling statistics estimators planning methods
    parallel store approximation report catalogue driver cli)
foreach(part IN LISTS MOBIQ_PARTS)
  add_subdirectory(src/${part})
endforeach()

if(MOBIQ_PYTHON_PACKAGE)
  add_subdirectory(python)
endif()
# pip builds the Python package alone.
if(NOT SKBUILD)
  include(cmake/library.cmake)
  include(cmake/install.cmake)
endif()

if(MOBIQ_TESTS)
  enable_testing()
  add_subdirectory(examples/library)
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
