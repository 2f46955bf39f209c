mobiq_part(methods
  SOURCES analysis/analysis.cpp analysis/drawing.cpp analysis/findings.cpp analysis/kept_calls.cpp
          analysis/outcome.cpp analysis/spending.cpp analysis/aiming/aim.cpp
          analysis/aiming/pool.cpp analysis/aiming/posterior_search.cpp
          analysis/aiming/region_search.cpp analysis/aiming/tempering.cpp
          budget.cpp effort.cpp methods.cpp doubling/doubling.cpp few_solves/adaptive_grid.cpp
          few_solves/calls.cpp few_solves/few_solves.cpp few_solves/race.cpp few_solves/summary.cpp
          few_solves/tail_rays.cpp few_solves/turning.cpp few_solves/verdict/blocks.cpp
          few_solves/verdict/controlled_mean.cpp few_solves/verdict/tail_check.cpp
          few_solves/verdict/verdict.cpp multilevel/allocation.cpp
          multilevel/assessment.cpp multilevel/discretisation.cpp multilevel/hierarchy.cpp
          multilevel/multilevel.cpp multilevel/rare_differences.cpp multilevel/refinement.cpp
  USES estimators grids planning)
