belvedere_layer(belvedere_session
  SOURCES receipts.cc registry.cc session.cc values.cc
  PUBLIC belvedere_codec)
belvedere_unity(belvedere_session)
