belvedere_layer(belvedere_lang
  SOURCES
    builtins.cc combination.cc compiler.cc contact_file.cc expansion.cc expression_parser.cc
    gatherer.cc interpreter.cc language.cc lineage.cc matrix_builtins.cc meter.cc
    multivariate.cc operators.cc parser.cc polynomial_builtins.cc printer.cc reading.cc resolver.cc
    scanner.cc suggestion.cc syntax.cc texts.cc value.cc
  PUBLIC belvedere_algebra belvedere_contact)
