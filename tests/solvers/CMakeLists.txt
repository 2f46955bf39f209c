# Not part of ctest: it needs ngspice, CalculiX and Gmsh.
add_custom_target(solvers_test
  COMMAND ${CMAKE_COMMAND} -E env MOBIQ=$<TARGET_FILE:mobiq_program>
          PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/program
          ${MOBIQ_PYTHON} -B -m pytest -rP ${CMAKE_CURRENT_SOURCE_DIR}/real_solvers.py
  DEPENDS mobiq_program USES_TERMINAL VERBATIM)
