mobiq_part(estimators
  SOURCES posterior.cpp sobol_indices.cpp surrogate.cpp tails.cpp unseen_part.cpp weighted_points.cpp
  USES statistics)
