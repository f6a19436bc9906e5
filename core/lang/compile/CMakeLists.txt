belvedere_layer(belvedere_compile
  SOURCES compiler.cc gatherer.cc resolver.cc
  PUBLIC belvedere_syntax)
