mobiq_part(surrogates
  SOURCES cross_fit.cpp ridge_fit.cpp sparse_fit.cpp
  KERNELS polynomials.cpp
  USES problem
  LINKS hwy::hwy)
