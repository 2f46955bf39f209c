mobiq_part(core
  SOURCES digest.cpp failure.cpp memory.cpp moment_tables.cpp number_table.cpp settings_reader.cpp
          spelling.cpp table_cells.cpp text.cpp text_file.cpp
  LINKS Boost::headers)
