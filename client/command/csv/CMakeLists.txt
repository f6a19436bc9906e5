belvedere_layer(belvedere_csv
  SOURCES numerals.cc rows.cc table.cc
  PUBLIC belvedere_cli
  PRIVATE absl::strings belvedere_proto)
belvedere_program(belvedere_csv)
