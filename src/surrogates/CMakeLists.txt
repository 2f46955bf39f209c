mobiq_part(surrogates
  KERNELS polynomials.cpp
  USES problem
  LINKS hwy::hwy)
