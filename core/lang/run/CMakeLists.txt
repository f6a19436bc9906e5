belvedere_layer(belvedere_run
  SOURCES builtins.cc chosen_builtins.cc chosen_operators.cc chosen_printer.cc chosen_values.cc
          expansion_value.cc factor_builtins.cc field_of_roots.cc interpreter.cc invariant_builtins.cc
          matrix_builtins.cc meter.cc numbering_builtins.cc operators.cc polynomial_builtins.cc
          quick_operators.cc reading.cc root_table.cc sparse_builtins.cc stack.cc value.cc
          value_printer.cc
  PUBLIC belvedere_chosen belvedere_compile belvedere_format)
