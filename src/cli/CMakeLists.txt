mobiq_part(cli
  SOURCES external_settings.cpp model_choice.cpp pde_settings.cpp commands/approx.cpp
          commands/approx_options.cpp commands/construct.cpp commands/export.cpp commands/points.cpp
          commands/report.cpp commands/run.cpp commands/show.cpp options/amounts.cpp
          options/arguments.cpp options/command_table.cpp options/help.cpp options/inputs.cpp
          options/job_file.cpp options/option_table.cpp terminal/output_file.cpp
          terminal/printing.cpp terminal/progress.cpp terminal/signals.cpp
  USES approximation driver report pde external
  LINKS Boost::program_options)

add_executable(mobiq_program main.cpp)
mobiq_compile_settings(mobiq_program)
target_link_libraries(mobiq_program PRIVATE mobiq_cli)
set_target_properties(mobiq_program PROPERTIES OUTPUT_NAME mobiq
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
