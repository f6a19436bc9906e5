belvedere_layer(belvedere_format
  SOURCES multivariate.cc printer.cc scalars.cc
  PUBLIC belvedere_mpoly belvedere_syntax)
