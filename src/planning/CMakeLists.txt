mobiq_part(planning
  SOURCES axis.cpp candidates.cpp contest.cpp control_fit.cpp describe.cpp directions.cpp
          end_approach.cpp ends.cpp forecast.cpp importance.cpp layout.cpp locate.cpp masses.cpp
          neighbours.cpp pilot.cpp planner.cpp reach.cpp scout.cpp steps.cpp study.cpp
          tailoring.cpp transect.cpp trial.cpp
  USES construct estimation)
