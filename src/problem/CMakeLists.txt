mobiq_part(problem
  SOURCES analysis_kind.cpp check_plan.cpp job_options.cpp problem.cpp problem_of_model.cpp
          shared_work.cpp statistics/groups.cpp statistics/list.cpp statistics/requests.cpp
          variables/copula.cpp variables/covariance.cpp variables/covariance_rounding.cpp
          variables/variables.cpp
  USES dense rules maps models)
