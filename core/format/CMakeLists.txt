belvedere_layer(belvedere_format
  SOURCES multivariate.cc printer.cc
  PUBLIC belvedere_contact belvedere_syntax)
