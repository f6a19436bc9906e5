// Statements on one connection to PostgreSQL, or to a pooler in front of it.
//
// A pooler such as PgBouncer may run each transaction on another connection of its own. So settings
// are made for one transaction, and statements are prepared only where there is no pooler.
#pragma once

#include <libpq-fe.h>

#include <chrono>
#include <initializer_list>
#include <map>
#include <memory>
#include <string>

#include "server/store/database.h"

namespace belvedere::server::sql {

// For one thread at a time. libpq's blocking calls wait for ever on a database that has stopped, so
// this uses the others.
class PostgresConnection final : public Connection {
 public:
  PostgresConnection(const std::string& url, std::chrono::seconds timeout);

  // Whether it is idle, and the database has not hung up.
  bool IsReady() const;

  // Starts a transaction whose commit waits for the disk.
  void Begin();
  Rows Query(const char* statement, std::initializer_list<Parameter> parameters = {}) override;
  // Any number of statements, without parameters or results.
  void Execute(const std::string& statements);

 private:
  using Result = std::unique_ptr<PGresult, void (*)(PGresult*)>;

  PGconn* handle() const { return handle_.get(); }
  void Require(bool success) const;
  void Wait(short events) const;
  Result Await(int sent) const;

  const std::chrono::seconds timeout_;
  std::unique_ptr<PGconn, void (*)(PGconn*)> handle_{nullptr, PQfinish};
  bool direct_ = false;
  std::map<const char*, std::string> names_;  // Of the prepared statements.
};

}  // namespace belvedere::server::sql
