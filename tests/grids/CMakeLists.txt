mobiq_test(grids gauss_rules_test.cpp sparse_grid_test.cpp)
