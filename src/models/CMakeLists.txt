mobiq_part(models
  SOURCES formulas.cpp node_text.cpp thresholded.cpp
  KERNELS callables.cpp complex.cpp diffusion1d.cpp
  USES simd formula)
