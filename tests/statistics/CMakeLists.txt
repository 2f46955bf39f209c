mobiq_test(statistics chance_test.cpp)
