mobiq_part(problem
  SOURCES check_plan.cpp covariance.cpp covariance_rounding.cpp job_options.cpp problem.cpp
          problem_of_model.cpp statistics/list.cpp
  USES dense rules maps models)
