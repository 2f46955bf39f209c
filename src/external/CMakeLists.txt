add_executable(mobiq_keeper keeper/keeper.c keeper/plugin_host.c)
mobiq_compile_settings(mobiq_keeper)
target_include_directories(mobiq_keeper PRIVATE ${PROJECT_SOURCE_DIR}/include)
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
  SOURCES answer_line.cpp assembly.cpp plugin.cpp program.cpp retries.cpp ${image}
          process/activity.cpp process/child.cpp process/environment.cpp process/spawn.cpp
          umbridge/http_client.cpp umbridge/umbridge.cpp umbridge/umbridge_messages.cpp
  USES models
  LINKS httplib::httplib nlohmann_json::nlohmann_json Threads::Threads)
