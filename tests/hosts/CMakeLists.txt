# Not part of ctest: it needs root, for its network namespaces.
add_custom_target(hosts_test
  COMMAND ${CMAKE_COMMAND} -E env MOBIQ=$<TARGET_FILE:mobiq_program>
          PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/program
          ${MOBIQ_PYTHON} -B -m pytest -rP ${CMAKE_CURRENT_SOURCE_DIR}/lost_ranks.py
  DEPENDS mobiq_program USES_TERMINAL VERBATIM)
