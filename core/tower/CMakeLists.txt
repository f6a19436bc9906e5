belvedere_layer(belvedere_tower
  SOURCES batch.cc degree_patterns.cc element.cc factor_tree.cc polynomial.cc projection.cc tower.cc
  PUBLIC belvedere_modular)
