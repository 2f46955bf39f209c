mobiq_part(problem
  SOURCES analysis_kind.cpp check_plan.cpp copula.cpp covariance.cpp covariance_rounding.cpp job_options.cpp
          problem.cpp problem_of_model.cpp variables.cpp statistics/groups.cpp
          statistics/list.cpp statistics/requests.cpp
  USES dense rules maps models)
