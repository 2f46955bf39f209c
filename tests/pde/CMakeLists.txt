mobiq_test(pde convergence_test.cpp eigen_test.cpp expansion_test.cpp mesh_solver_test.cpp
           model_test.cpp point_field_test.cpp solver_test.cpp)
target_link_libraries(test_pde PRIVATE Boost::headers Eigen3::Eigen)
