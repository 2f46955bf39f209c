mobiq_test(statistics chance_test.cpp diagnosis_test.cpp fitted_control_test.cpp
           intervals_test.cpp replicates_test.cpp variance_test.cpp)
