belvedere_layer(belvedere_context
  SOURCES console.cc context.cc
  PUBLIC belvedere_output belvedere_rpc)
belvedere_program(belvedere_context)
