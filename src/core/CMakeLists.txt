mobiq_part(core
  SOURCES columns.cpp digest.cpp failure.cpp host.cpp spelling.cpp text.cpp input/moment_tables.cpp
          input/number_table.cpp input/option_names.cpp input/point_table.cpp
          input/settings_reader.cpp input/table_cells.cpp input/text_file.cpp
  LINKS Boost::headers)
