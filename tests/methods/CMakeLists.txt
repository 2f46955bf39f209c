mobiq_test(methods allocation_test.cpp blocks_test.cpp budget_test.cpp discretisation_test.cpp
           doubling_test.cpp few_solves_test.cpp multilevel_test.cpp rare_differences_test.cpp
           tail_rays_test.cpp)
