set(shared_sources answer_line.cpp assembly.cpp retries.cpp)
if(NOT MOBIQ_EXTERNAL)
  mobiq_part(external SOURCES ${shared_sources} unavailable.cpp USES models)
  return()
endif()

add_executable(mobiq_keeper keeper/keeper.c keeper/plugin_host.c)
mobiq_compile_settings(mobiq_keeper)
target_include_directories(mobiq_keeper PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(mobiq_keeper PRIVATE _GNU_SOURCE)
target_link_libraries(mobiq_keeper PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(mobiq_keeper PROPERTIES OUTPUT_NAME model-keeper C_STANDARD 11
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

set(image ${CMAKE_CURRENT_BINARY_DIR}/keeper_image.cpp)
add_custom_command(OUTPUT ${image}
  COMMAND ${CMAKE_COMMAND} -DINPUT=$<TARGET_FILE:mobiq_keeper> -DOUTPUT=${image}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS mobiq_keeper embed.cmake VERBATIM)
set_source_files_properties(${image} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

mobiq_part(external
  SOURCES ${shared_sources} plugin.cpp program.cpp ${image}
          command/command_model.cpp command/command_session.cpp command/decks.cpp
          command/dry_run.cpp command/extraction.cpp command/number_format.cpp command/pattern.cpp
          command/placeholders.cpp
          process/activity.cpp process/child.cpp process/environment.cpp process/one_solve.cpp
          process/spawn.cpp
          umbridge/http_client.cpp umbridge/umbridge.cpp umbridge/umbridge_messages.cpp
          umbridge/vector_sizes.cpp
  USES models
  LINKS httplib::httplib PkgConfig::PCRE2 nlohmann_json::nlohmann_json Threads::Threads)
