// The tables of a store in SQLite, and the way to them from each older format.
#pragma once

#include <cstdint>

#include "server/store/sqlite_connection.h"

namespace belvedere::server::sql {

// Only reads. 0 for a new database, and throws for one that this release cannot use.
std::int64_t ReadFormat(SqliteConnection& connection);

// Brings the tables from `format` to kFormat, within the caller's transaction. From format 1,
// foreign keys must be off.
void Upgrade(SqliteConnection& connection, std::int64_t format);

// Lets a store of format 2 be read as one of kFormat until it is upgraded. It writes to no file.
void MimicUpgrade(SqliteConnection& connection);

}  // namespace belvedere::server::sql
