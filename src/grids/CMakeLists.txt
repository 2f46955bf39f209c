mobiq_part(grids
  SOURCES axis_rules.cpp corners.cpp frontier.cpp gauss_rules.cpp size_forecast.cpp
          sparse_grid.cpp surpluses.cpp
  USES dense maps surrogates)
