belvedere_layer(belvedere_contact
  SOURCES algebra.cc canonical.cc components.cc costs.cc curve.cc definition.cc divisor.cc
          element.cc first_type.cc flattening.cc initial.cc kronecker.cc plain.cc planner.cc
          product.cc second_type.cc sum.cc tower.cc
  PUBLIC belvedere_mpoly belvedere_tower)
