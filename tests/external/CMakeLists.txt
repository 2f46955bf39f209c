if(NOT MOBIQ_EXTERNAL)
  return()
endif()

add_library(trial_plugin MODULE trial_plugin.c)
mobiq_compile_settings(trial_plugin)
target_include_directories(trial_plugin PRIVATE ${PROJECT_SOURCE_DIR}/include)

mobiq_test(external answer_line_test.cpp command_test.cpp models_test.cpp umbridge_messages_test.cpp)
add_dependencies(test_external trial_plugin)
target_compile_definitions(test_external PRIVATE TRIAL_PLUGIN="$<TARGET_FILE:trial_plugin>")
