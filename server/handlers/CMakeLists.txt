belvedere_layer(belvedere_handlers
  SOURCES batch.cc contact_handlers.cc evaluate_handler.cc factoring_handlers.cc
          multipoint_handlers.cc once.cc progress.cc session_handlers.cc structure_handlers.cc
          tower_handlers.cc
  PUBLIC belvedere_session)
belvedere_unity(belvedere_handlers)
