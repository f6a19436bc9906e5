belvedere_layer(belvedere_lang
  SOURCES combination.cc contact_file.cc ground_field.cc language.cc lineage.cc passes.cc
          polynomial_text.cc ring_values.cc solutions.cc
  PUBLIC belvedere_contact belvedere_run)
