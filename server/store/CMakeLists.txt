find_package(PostgreSQL REQUIRED)
find_package(SQLite3 3.35 REQUIRED)

belvedere_layer(belvedere_store SOURCES sqlite.cc store.cc PRIVATE belvedere_messages SQLite::SQLite3)
# Apart, so that the command does not load libpq.
belvedere_layer(belvedere_postgres SOURCES postgres.cc PRIVATE PostgreSQL::PostgreSQL)
