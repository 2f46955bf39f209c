mobiq_part(pde
  SOURCES cookies.cpp diffusion.cpp discretisation.cpp identity.cpp limits.cpp mesh_model.cpp
          field/grid_modes.cpp field/positivity.cpp field/sine_series.cpp mesh/interpolation.cpp
          mesh/space_formula.cpp quantities/functionals.cpp quantities/quantities.cpp
          solver/solver_plan.cpp direct/condensation.cpp
          field/matern_covariance.cpp graph_solver/aggregation.cpp
          graph_solver/solver_plan.cpp point_field/kriging.cpp point_field/spatial_field.cpp
          simplices/gmsh.cpp simplices/inspection.cpp simplices/mesh.cpp simplices/mesh_file.cpp
          simplices/refinement.cpp unstructured/conditions.cpp unstructured/mesh_diffusion.cpp
          unstructured/mesh_quantities.cpp unstructured/mesh_system.cpp unstructured/site_values.cpp
  KERNELS evaluator.cpp field/block_product.cpp field/coefficient.cpp field/field_sampler.cpp
          field/legendre.cpp field/matern.cpp mesh/axis_rule.cpp mesh/quadrature.cpp
          mesh/tensor_map.cpp direct/dissection.cpp direct/elimination.cpp
          direct/factor.cpp solver/solver.cpp
          graph_solver/graph.cpp graph_solver/mesh_solver.cpp point_field/grid_interpolation.cpp
          point_field/hartley.cpp point_field/point_field.cpp point_field/rough_field.cpp
          unstructured/mesh_level.cpp
  USES dense distributions models
  LINKS hwy::hwy Boost::headers)
