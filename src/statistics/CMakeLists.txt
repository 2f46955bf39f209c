mobiq_part(statistics
  SOURCES complex_estimate.cpp error_bar/chance.cpp error_bar/diagnosis.cpp error_bar/intervals.cpp
          error_bar/residuals.cpp error_bar/student.cpp error_bar/tails.cpp fields.cpp
          fitted_control.cpp parts.cpp replicates.cpp series.cpp
  USES sampling
  LINKS Boost::headers)
