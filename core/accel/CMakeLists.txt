belvedere_layer(belvedere_accel
  SOURCES atlas.cc chart.cc planner.cc primitive_element.cc rational_extension.cc
          rational_reconstruction.cc
  PUBLIC belvedere_ring)
