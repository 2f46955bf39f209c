foreach(name smooth decaying)
  set(path ${PROJECT_SOURCE_DIR}/lattices/${name}.txt)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} text)
  string(REGEX REPLACE "#[^\n]*" "" text "${text}")
  string(REGEX MATCHALL "[0-9]+" numbers "${text}")
  list(POP_FRONT numbers dim ${name}_points)
  list(LENGTH numbers count)
  if(NOT count EQUAL dim)
    message(FATAL_ERROR "${path} has ${count} components, not the ${dim} that it states")
  endif()
  list(JOIN numbers ",\n" ${name}_generator)
endforeach()
configure_file(built_in.cpp.in built_in.cpp @ONLY)

mobiq_part(construct
  SOURCES limits.cpp polynomial_lattice.cpp weights.cpp ${CMAKE_CURRENT_BINARY_DIR}/built_in.cpp
          search/orbits.cpp
  KERNELS lattice.cpp products.cpp worst_case_error.cpp search/choice.cpp search/correlation.cpp
          search/fast_search.cpp search/sampled_search.cpp
  USES core fft rule_files
  LINKS Threads::Threads)
