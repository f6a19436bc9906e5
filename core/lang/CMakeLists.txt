belvedere_layer(belvedere_lang
  SOURCES combination.cc contact_file.cc ground_field.cc language.cc lineage.cc
          polynomial_text.cc
  PUBLIC belvedere_contact belvedere_run)
