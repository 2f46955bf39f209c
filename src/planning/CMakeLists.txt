mobiq_part(planning
  SOURCES planner.cpp choosing/candidates.cpp choosing/corrections.cpp
          choosing/plan_choice.cpp choosing/rotation_choice.cpp design/axis.cpp design/describe.cpp
          design/design.cpp design/tailoring.cpp irregularities/end_approach.cpp
          irregularities/ends.cpp irregularities/steps.cpp irregularities/transect.cpp
          measuring/directions.cpp measuring/importance.cpp
          measuring/locate.cpp measuring/rare_events.cpp
          measuring/scale_climb.cpp measuring/tail_search.cpp pilot/masses.cpp pilot/pilot.cpp
          control/control_choice.cpp control/control_fit.cpp control/neighbours.cpp
          control/sample_polynomials.cpp
          trials/forecast.cpp trials/missed_mass.cpp trials/successive_halving.cpp trials/trial.cpp
  USES construct statistics)
