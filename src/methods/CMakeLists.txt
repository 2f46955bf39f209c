mobiq_part(methods
  SOURCES doubling/doubling.cpp multilevel/allocation.cpp multilevel/discretisation.cpp
          multilevel/hierarchy.cpp multilevel/multilevel.cpp multilevel/rare_differences.cpp
  USES planning)
