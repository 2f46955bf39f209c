mobiq_test(mixtures mixtures_test.cpp)
