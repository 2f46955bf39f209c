mobiq_part(cli
  SOURCES amounts.cpp approx.cpp approx_options.cpp arguments.cpp command_table.cpp construct.cpp export.cpp
          external_settings.cpp help.cpp inputs.cpp job_file.cpp model_choice.cpp option_table.cpp
          output_file.cpp pde_settings.cpp points.cpp printing.cpp progress.cpp report.cpp run.cpp
          show.cpp signals.cpp
  USES approximation driver report pde external
  LINKS Boost::program_options)

add_executable(mobiq_program main.cpp)
mobiq_compile_settings(mobiq_program)
target_link_libraries(mobiq_program PRIVATE mobiq_cli)
set_target_properties(mobiq_program PROPERTIES OUTPUT_NAME mobiq
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
