find_package(PostgreSQL REQUIRED)
find_package(SQLite3 3.35 REQUIRED)

belvedere_layer(belvedere_store
  SOURCES reserve.cc sqlite.cc sqlite_connection.cc sqlite_tables.cc store.cc
  PRIVATE belvedere_messages SQLite::SQLite3)
belvedere_unity(belvedere_store)
# Apart, so that the command does not load libpq.
belvedere_layer(belvedere_postgres SOURCES postgres.cc postgres_connection.cc
  PRIVATE PostgreSQL::PostgreSQL)
belvedere_unity(belvedere_postgres)
