find_package(GTest REQUIRED)

# mobiq_test(PART files...) is the test program of one part.
function(mobiq_test part)
  add_executable(test_${part} ${ARGN})
  mobiq_compile_settings(test_${part})
  # Tests spend their time in the library; optimising them only slows the build.
  target_compile_options(test_${part} PRIVATE -O0)
  target_include_directories(test_${part} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(test_${part} PRIVATE MOBIQ_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(test_${part} PRIVATE mobiq_${part} hwy::hwy GTest::gtest_main)
  add_test(NAME ${part} COMMAND test_${part})
endfunction()

foreach(part IN LISTS MOBIQ_PARTS)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${part})
    add_subdirectory(${part})
  endif()
endforeach()
add_subdirectory(program)
add_subdirectory(slurm)
add_subdirectory(hosts)
add_subdirectory(solvers)
add_subdirectory(fuzz EXCLUDE_FROM_ALL)
