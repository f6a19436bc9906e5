belvedere_layer(belvedere_syntax
  SOURCES expression_parser.cc parser.cc scanner.cc suggestion.cc survey.cc syntax.cc texts.cc
  PUBLIC belvedere_tower)
