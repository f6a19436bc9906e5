belvedere_layer(belvedere_lang
  SOURCES combination.cc contact_file.cc language.cc lineage.cc
  PUBLIC belvedere_contact belvedere_run)
