mobiq_part(report
  SOURCES output_sections.cpp page.cpp quantity_text.cpp run.cpp run_sections.cpp
          spread_sections.cpp drawing/axis.cpp
          drawing/chart.cpp drawing/mesh_raster.cpp drawing/vtk.cpp drawing/markup.cpp drawing/pen.cpp
          drawing/picture.cpp plots/error_plot.cpp plots/estimate_plots.cpp plots/field_plots.cpp
          plots/index_plots.cpp plots/level_plots.cpp plots/rate.cpp plots/sample_plots.cpp
          plots/track.cpp
  USES statistics store
  LINKS Boost::headers PNG::PNG)
