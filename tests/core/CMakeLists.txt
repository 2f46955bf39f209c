mobiq_test(core host_test.cpp moment_tables_test.cpp number_table_test.cpp option_names_test.cpp
           primes_test.cpp settings_reader_test.cpp spelling_test.cpp text_test.cpp)
