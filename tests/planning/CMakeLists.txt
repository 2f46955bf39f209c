mobiq_test(planning end_approach_test.cpp steps_test.cpp)
