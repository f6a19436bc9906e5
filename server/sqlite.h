// A connection to SQLite and its statements, with failures as refusals.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct sqlite3;
struct sqlite3_stmt;

namespace belvedere::server::sqlite {

// For one thread at a time.
class Database {
 public:
  explicit Database(const std::string& path);

  // Runs statements that have no parameters, and ignores their rows.
  void Execute(const std::string& sql);
  // Commits what `work` does, or none of it.
  void Transact(const std::function<void()>& work);
  // Whether closing may move the write-ahead log into the file.
  void SetCheckpointOnClose(bool allowed);

 private:
  friend class Statement;
  void Check(int code) const;

  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

class Statement {
 public:
  // Strings are bound as blobs and are not copied, so they must outlive the statement.
  template <class... Parameters>
  Statement(Database& database, const char* sql, const Parameters&... parameters)
      : Statement(database, sql) {
    int index = 0;
    (Bind(++index, parameters), ...);
  }
  Statement(Database& database, const char* sql);

  // Advances to the next row, if there is one.
  bool Step();
  // Runs to the end, and gives the first column of the first row as an integer, or 0.
  std::int64_t Run();

  std::int64_t Integer(int column) const;
  std::string Bytes(int column) const;

 private:
  void Bind(int index, std::int64_t value);
  void Bind(int index, std::string_view bytes);

  Database& database_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> handle_;
};

}  // namespace belvedere::server::sqlite
