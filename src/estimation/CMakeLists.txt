mobiq_part(estimation
  SOURCES chance.cpp check_plan.cpp covariance.cpp diagnosis.cpp digits.cpp fields.cpp
          tails.cpp intervals.cpp json.cpp ledger.cpp
          level_values.cpp parts.cpp problem.cpp problem_of_model.cpp refinement.cpp sampler.cpp
          complex_estimate.cpp randomised.cpp series.cpp statistics.cpp student.cpp
  KERNELS node_source.cpp polynomials.cpp rotation.cpp sums.cpp
  USES dense rules maps models
  LINKS Boost::headers hwy::hwy nlohmann_json::nlohmann_json)
