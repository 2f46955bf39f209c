mobiq_test(catalogue catalogue_test.cpp)
