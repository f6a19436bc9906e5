belvedere_layer(belvedere_directed
  SOURCES branch.cc factorization.cc generator.cc panorama.cc presentation.cc
          radical.cc recombination.cc small_tower.cc splitting.cc
  PUBLIC belvedere_factor belvedere_threads)
