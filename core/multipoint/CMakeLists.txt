belvedere_layer(belvedere_multipoint
  SOURCES amortized.cc cut.cc direct.cc finite_set.cc kernel_basis.cc monomial_program.cc
          nusken_ziegler.cc nusken_ziegler_plan.cc point_tree.cc points.cc polynomial_matrix.cc
          rational_set.cc reduction.cc separation.cc
  PUBLIC belvedere_mpoly)
