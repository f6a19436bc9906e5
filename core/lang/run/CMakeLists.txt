belvedere_layer(belvedere_run
  SOURCES builtins.cc expansion_value.cc factor_builtins.cc interpreter.cc invariant_builtins.cc
          matrix_builtins.cc meter.cc numbering_builtins.cc operators.cc polynomial_builtins.cc
          quick_operators.cc reading.cc stack.cc value.cc value_printer.cc
  PUBLIC belvedere_algebra belvedere_compile belvedere_format)
