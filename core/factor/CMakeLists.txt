belvedere_layer(belvedere_factor
  SOURCES degree_patterns.cc factor_tree.cc
  PUBLIC belvedere_tower)
