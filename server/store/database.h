// The SQL databases that can hold a Store. Each creates, checks or upgrades the tables when it is
// opened.
#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace belvedere::server::sql {

// The layout of the tables, and the meaning of their records.
inline constexpr std::int64_t kFormat = 3;

// Every column is an integer or a string of bytes. NULL is read as 0, or as empty.
using Parameter = std::variant<std::monostate, std::int64_t, std::string_view>;
struct Cell {
  std::int64_t integer = 0;
  std::string bytes;
};
using Row = std::vector<Cell>;
using Rows = std::vector<Row>;

// Why a database failed. It is the only exception that the calls below throw of their own.
class Failure : public std::runtime_error {
 public:
  enum class Kind { kFull, kReadOnly, kDamaged, kUnavailable };

  Failure(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

class Connection {
 public:
  virtual ~Connection() = default;

  // One statement, with the parameters $1, $2, ... It is a literal, and is prepared once.
  virtual Rows Query(const char* statement, std::initializer_list<Parameter> parameters = {}) = 0;
};

// All members may be called from any thread.
class Database {
 public:
  enum class Access {
    kRead,    // Each statement sees every change that was committed before it.
    kChange,  // In a transaction, which is durable when Run returns.
    kGrow,    // The same, within the limit on the database's size, and leaving room to delete.
  };

  virtual ~Database() = default;

  // If not, nothing outlives the process.
  virtual bool durable() const = 0;
  // If not, no other process uses it, and Run is given one piece of work at a time.
  virtual bool shared() const = 0;

  // The work may be rolled back and run again.
  virtual void Run(Access access, const std::function<void(Connection&)>& work) = 0;
  // For how long no server of an older format, which leaves no receipts, can have written to it.
  // It may be negative.
  virtual std::chrono::seconds TimeSinceUpgrade() = 0;
};

std::unique_ptr<Database> OpenInMemory();

// These throw std::runtime_error, and change nothing, if the database is unreadable, is not
// Belvedere's, or has a newer format.

// The folder is created if need be, and must be writable and not in use.
std::unique_ptr<Database> OpenSqlite(const std::filesystem::path& folder, std::uint64_t max_bytes);
// A statement fails if the database is silent for `timeout`.
std::unique_ptr<Database> OpenPostgres(const std::string& url, std::chrono::seconds timeout);

inline void CheckFormat(std::int64_t format) {
  if (format >= 1 && format <= kFormat) return;
  throw std::runtime_error("it has format " + std::to_string(format) +
                           ", and this release reads formats up to " + std::to_string(kFormat));
}

}  // namespace belvedere::server::sql
