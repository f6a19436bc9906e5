belvedere_layer(belvedere_chosen
  SOURCES algebraic.cc coordinates.cc decimal.cc embedding.cc expression.cc inverse.cc
          levels.cc monomial.cc node.cc normal_form.cc order.cc polynomial.cc radicals.cc roots.cc
          simplification.cc sub_tower.cc sum.cc symmetric.cc zero_test.cc
  PUBLIC belvedere_algebra belvedere_ball)
