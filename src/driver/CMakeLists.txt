mobiq_part(driver
  SOURCES build_info.cpp integrate.cpp resuming.cpp run_controller.cpp run_job.cpp run_options.cpp
          stored_job.cpp workers/part_worker.cpp workers/rank_helpers.cpp workers/side_work.cpp
          workers/task_worker.cpp audit/audit.cpp audit/discrepancy.cpp audit/excerpts.cpp
          audit/probes.cpp
  USES catalogue methods parallel store rule_files)

execute_process(COMMAND git describe --always --dirty WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
if(commit)
  # Configure again after each commit or checkout, so that files name the right one.
  file(GLOB head_log ${PROJECT_SOURCE_DIR}/.git/logs/HEAD)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${head_log})
else()
  set(commit unknown)
endif()
set_property(SOURCE build_info.cpp PROPERTY COMPILE_DEFINITIONS
  MOBIQ_VERSION="${PROJECT_VERSION}" MOBIQ_COMMIT="${commit}"
  MOBIQ_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} ${CMAKE_BUILD_TYPE}")
