// Statements on one SQLite database, and what its failures mean.
#pragma once

#include <sqlite3.h>

#include <cstdint>
#include <initializer_list>
#include <map>
#include <memory>
#include <string>

#include "server/store/database.h"

namespace belvedere::server::sql {

// The disk has no room, which is not the same as a limit that the database has reached.
class DiskFull : public Failure {
 public:
  DiskFull() : Failure(Kind::kFull, "the store's disk is full; delete sessions or values") {}
};

// `cause` is in the words of the system, or of SQLite.
Failure ReadOnly(const std::string& cause);

// For one thread at a time.
class SqliteConnection final : public Connection {
 public:
  // The file is created if need be.
  explicit SqliteConnection(const std::string& path);

  Rows Query(const char* statement, std::initializer_list<Parameter> parameters = {}) override;
  std::int64_t Scalar(const char* statement) { return Query(statement).at(0).at(0).integer; }
  // Any number of statements, without parameters or results.
  void Execute(const std::string& statements);
  void SetPragma(const std::string& name, std::int64_t value);

  sqlite3* handle() const { return handle_.get(); }
  // Throws unless a call of SQLite's succeeded, and gives its code. It reads errno.
  int Check(int code) const;

 private:
  using Statement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

  sqlite3_stmt* Prepared(const char* statement);
  void Bind(sqlite3_stmt* statement, int index, const Parameter& parameter) const;

  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_{nullptr, sqlite3_close};
  std::map<const char*, Statement> statements_;
};

}  // namespace belvedere::server::sql
