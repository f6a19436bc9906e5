belvedere_layer(belvedere_factor
  SOURCES conjugates.cc degree_patterns.cc distinct_degree.cc embedding.cc equal_degree.cc factor.cc
          factor_tree.cc finite_field.cc frobenius.cc heights.cc ideal_lattice.cc knapsack.cc norms.cc
          number_field.cc rational_roots.cc recombination.cc special_forms.cc
          splitting_field.cc squarefree.cc subfields.cc
  PUBLIC belvedere_tower belvedere_kernel)
