mobiq_part(mixtures
  KERNELS mixture.cpp mixture_fit.cpp normal_fit.cpp quadratic_fit.cpp shrinkage.cpp
  USES dense simd)
