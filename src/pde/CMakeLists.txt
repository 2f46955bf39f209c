mobiq_part(pde
  SOURCES cookies.cpp diffusion.cpp discretisation.cpp identity.cpp limits.cpp mesh_model.cpp
          field/grid_modes.cpp field/positivity.cpp field/sine_series.cpp mesh/interpolation.cpp
          mesh/space_formula.cpp quantities/functionals.cpp quantities/quantities.cpp
          solver/solver_plan.cpp
  KERNELS evaluator.cpp field/block_product.cpp field/coefficient.cpp field/field_sampler.cpp
          field/legendre.cpp field/matern.cpp mesh/axis_rule.cpp mesh/quadrature.cpp
          mesh/tensor_map.cpp solver/dissection.cpp solver/elimination.cpp solver/solver.cpp
  USES dense distributions models
  LINKS hwy::hwy Boost::headers)
