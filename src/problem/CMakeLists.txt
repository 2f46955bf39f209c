mobiq_part(problem
  SOURCES check_plan.cpp copula.cpp covariance.cpp covariance_rounding.cpp job_options.cpp
          problem.cpp problem_of_model.cpp variables.cpp statistics/list.cpp
  USES dense rules maps models)
