# The library that users link: all parts but the command line's in one shared object, so that a
# project needs none of their dependencies' headers. The program holds its own copy.
include(GNUInstallDirs)

add_library(mobiq_library SHARED)
add_library(mobiq::mobiq ALIAS mobiq_library)
foreach(part IN LISTS MOBIQ_PARTS ITEMS mpi)
  if(NOT part MATCHES "^(report|cli)$")
    target_sources(mobiq_library PRIVATE $<TARGET_OBJECTS:mobiq_${part}>)
    target_link_libraries(mobiq_library PRIVATE mobiq_${part})
  endif()
endforeach()
target_compile_features(mobiq_library PUBLIC cxx_std_20)
target_include_directories(mobiq_library PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(mobiq_library PROPERTIES OUTPUT_NAME mobiq EXPORT_NAME mobiq
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
