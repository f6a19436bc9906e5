belvedere_layer(belvedere_tower
  SOURCES element.cc factor_tree.cc polynomial.cc projection.cc tower.cc
  PUBLIC belvedere_accel)
