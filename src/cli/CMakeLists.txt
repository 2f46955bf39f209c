mobiq_part(cli
  SOURCES program.cpp commands/approx.cpp commands/construct.cpp commands/export.cpp
          commands/point_list.cpp commands/points.cpp
          commands/report.cpp commands/run.cpp commands/show.cpp options/arguments.cpp
          options/command_table.cpp options/help.cpp options/option_table.cpp settings/amounts.cpp
          settings/inputs.cpp settings/job_file.cpp settings/named_files.cpp settings/overlay.cpp
          terminal/csv.cpp terminal/output_file.cpp terminal/printing.cpp terminal/progress.cpp
          terminal/signals.cpp terminal/watchdog.cpp
  USES approximation catalogue driver report
  LINKS Boost::program_options)

add_executable(mobiq_program main.cpp)
mobiq_compile_settings(mobiq_program)
target_link_libraries(mobiq_program PRIVATE mobiq_cli)
set_target_properties(mobiq_program PROPERTIES OUTPUT_NAME mobiq
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
