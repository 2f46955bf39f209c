mobiq_part(surrogates
  SOURCES cross_fit.cpp ridge_fit.cpp sparse_fit.cpp
  KERNELS candidates.cpp polynomials.cpp
  USES problem
  LINKS hwy::hwy)
