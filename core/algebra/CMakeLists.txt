belvedere_layer(belvedere_algebra SOURCES invariants.cc matrices.cc polynomials.cc PUBLIC belvedere_directed)
