mobiq_test(problem check_plan_test.cpp covariance_test.cpp job_options_test.cpp problem_test.cpp)
