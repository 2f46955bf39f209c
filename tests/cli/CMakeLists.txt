mobiq_test(cli arguments_test.cpp job_file_test.cpp settings_test.cpp)
