# mobiq_bench_program(NAME libraries...) is NAME.cpp, built only on request.
function(mobiq_bench_program name)
  add_executable(${name} EXCLUDE_FROM_ALL ${name}.cpp)
  mobiq_compile_settings(${name})
  target_include_directories(${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(${name} PRIVATE ${ARGN})
endfunction()

mobiq_bench_program(construct_speed mobiq_construct PkgConfig::FFTW)
mobiq_bench_program(formula_speed mobiq_formula hwy::hwy)
mobiq_bench_program(many_ranks mobiq_parallel)
target_include_directories(many_ranks PRIVATE ${PROJECT_SOURCE_DIR}/tests)
mobiq_bench_program(sleeping_model mobiq::mobiq MPI::MPI_CXX)

# mobiq_bench(NAME) is the target bench_NAME, which runs NAME.py with the helpers of the tests.
function(mobiq_bench name)
  add_custom_target(bench_${name}
    COMMAND ${CMAKE_COMMAND} -E env MOBIQ=$<TARGET_FILE:mobiq_program>
            SLEEPING_MODEL=$<TARGET_FILE:sleeping_model>
            PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/program
            ${MOBIQ_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py
    DEPENDS mobiq_program sleeping_model USES_TERMINAL VERBATIM)
endfunction()

foreach(name IN ITEMS kill_campaign lost_work load_balance)
  mobiq_bench(${name})
endforeach()

add_subdirectory(pde EXCLUDE_FROM_ALL)
