mobiq_part(planning
  SOURCES planner.cpp choosing/candidates.cpp choosing/forecast.cpp choosing/missed_mass.cpp
          choosing/plan_choice.cpp choosing/successive_halving.cpp choosing/trial.cpp
          design/axis.cpp design/describe.cpp design/design.cpp design/tailoring.cpp
          irregularities/end_approach.cpp irregularities/ends.cpp irregularities/rare_events.cpp
          irregularities/steps.cpp irregularities/transect.cpp measuring/control_fit.cpp
          measuring/directions.cpp measuring/importance.cpp measuring/locate.cpp
          measuring/masses.cpp measuring/neighbours.cpp measuring/pilot.cpp
          measuring/tail_search.cpp choosing/corrections.cpp
  USES construct statistics)
