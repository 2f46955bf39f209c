mobiq_test(methods allocation_test.cpp discretisation_test.cpp doubling_test.cpp multilevel_test.cpp
           rare_differences_test.cpp)
