mobiq_test(planning corrections_test.cpp end_approach_test.cpp planner_test.cpp
           scale_climb_test.cpp steps_test.cpp)
