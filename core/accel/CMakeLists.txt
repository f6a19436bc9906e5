belvedere_layer(belvedere_accel
  SOURCES atlas.cc chart.cc kronecker_block.cc planner.cc primitive_element.cc
  PUBLIC belvedere_ring)
