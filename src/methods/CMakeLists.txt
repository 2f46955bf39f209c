mobiq_part(methods
  SOURCES effort.cpp methods.cpp doubling/doubling.cpp multilevel/allocation.cpp
          multilevel/assessment.cpp multilevel/discretisation.cpp multilevel/hierarchy.cpp
          multilevel/multilevel.cpp multilevel/rare_differences.cpp multilevel/refinement.cpp
  USES planning)
