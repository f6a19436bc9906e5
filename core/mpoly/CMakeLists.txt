belvedere_layer(belvedere_mpoly
  SOURCES monomial_index.cc monomials.cc polynomial.cc
  PUBLIC belvedere_ring)
