belvedere_layer(belvedere_ball
  SOURCES ball.cc isolation.cc rough_roots.cc
  PUBLIC belvedere_field PRIVATE belvedere::flint)
target_include_directories(belvedere_ball SYSTEM PRIVATE ${FLINT_INCLUDE_DIR})
