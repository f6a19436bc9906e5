belvedere_layer(belvedere_directed
  SOURCES branch.cc generator.cc panorama.cc presentation.cc radical.cc splitting.cc
  PUBLIC belvedere_tower belvedere_threads)
