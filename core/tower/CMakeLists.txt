belvedere_layer(belvedere_tower
  SOURCES batch.cc element.cc polynomial.cc projection.cc tower.cc
  PUBLIC belvedere_modular)
