file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  string(REPLACE test_ python_ name ${name})
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E env MOBIQ=$<TARGET_FILE:mobiq_program>
           PYTHONPATH=${PROJECT_BINARY_DIR}/python:${PROJECT_SOURCE_DIR}/tests/program
           ${MOBIQ_PYTHON} -B -m pytest ${script})
endforeach()
