mobiq_test(problem covariance_test.cpp)
