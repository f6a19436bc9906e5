belvedere_layer(belvedere_algebra
  SOURCES invariants.cc irreducible.cc matrices.cc polynomial_matrices.cc polynomials.cc subfield.cc
  PUBLIC belvedere_directed)
