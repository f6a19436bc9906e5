// A store in one SQLite file, which can be deleted from even when its disk is full.
//
// Every change, a deletion too, is first appended to the write-ahead log. So the file is given room
// for its new pages before a change commits, and the log can then always be emptied into it. If
// that frees too little, a deletion borrows from a Reserve, which changes that add must leave
// whole.
#include <sqlite3.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <exception>
#include <mutex>
#include <optional>
#include <string>
#include <system_error>
#include <utility>

#include "server/store/database.h"
#include "server/store/reserve.h"
#include "server/store/sqlite_connection.h"
#include "server/store/sqlite_tables.h"

namespace belvedere::server::sql {
namespace {

constexpr std::int64_t kMostPages = 0x7fffffff;
// The reserve has this much, and a share of the file's size: to free 500 pages, SQLite writes about
// one.
constexpr std::int64_t kLeastReserveBytes = 1 << 19;
constexpr std::int64_t kFileBytesPerReserveByte = 256;
// The file shrinks in transactions that fit in the reserve, and by this many of them at a time.
constexpr const char* kShrinkStep = "PRAGMA incremental_vacuum(32)";
constexpr int kShrinkSteps = 256;

// SQLite would open such a store, and fail later with a message that hides the cause.
void CheckWritable(const std::filesystem::path& file) {
  for (const std::string& path :
       {file.parent_path().string(), file.string(), file.string() + "-wal"}) {
    if (access(path.c_str(), W_OK) == 0) continue;
    if (const int cause = errno; cause == EROFS || cause == EACCES || cause == EPERM) {
      throw ReadOnly(path + ": " + std::generic_category().message(cause));
    }
  }
}

class Sqlite final : public Database {
 public:
  // An empty path is for a database in memory.
  Sqlite(const std::filesystem::path& file, std::uint64_t max_bytes)
      : file_(file), connection_(file.empty() ? ":memory:" : file.string()) {
    // The lock is held until the end, so that lookups can be remembered.
    connection_.Execute("PRAGMA locking_mode = EXCLUSIVE");
    SetCheckpointOnClose(false);
    format_ = ReadFormat(connection_);
    SetCheckpointOnClose(true);
    if (format_ == 0) connection_.Execute("PRAGMA auto_vacuum = INCREMENTAL");
    // Some builds zero the pages that they free, and so need as much room as they delete.
    connection_.Execute(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = OFF;"
        "PRAGMA journal_size_limit = 16777216; PRAGMA temp_store = MEMORY;"
        "PRAGMA secure_delete = FAST");
    page_bytes_ = connection_.Scalar("PRAGMA page_size");
    max_pages_ = static_cast<std::int64_t>(std::clamp<std::uint64_t>(
        max_bytes / static_cast<std::uint64_t>(page_bytes_), 1, kMostPages));
    if (durable()) {
      // Without a chunk size, SQLite ignores the hint that makes it allocate.
      int chunk_bytes = static_cast<int>(page_bytes_);
      connection_.Check(Control(SQLITE_FCNTL_CHUNK_SIZE, &chunk_bytes));
      reserve_.emplace(file.parent_path() / "reserve");
    }
    try {
      BringUpToDate();
    } catch (const DiskFull&) {
      if (format_ != 2) throw;
      MimicUpgrade(connection_);
    }
    connection_.Execute("PRAGMA foreign_keys = ON");
    FillReserve();
  }

  bool durable() const override { return !file_.empty(); }
  bool shared() const override { return false; }

  void Run(Access access, const std::function<void(Connection&)>& work) override {
    const std::scoped_lock lock(mutex_);
    if (access == Access::kRead) {
      work(connection_);
      return;
    }
    if (format_ != kFormat) BringUpToDate();
    if (access == Access::kGrow) {
      Grow(work);
      return;
    }
    Change(work);
    if (HasMoreRoomThanItsDisk()) Shrink();
  }

  std::chrono::seconds TimeSinceUpgrade() override {
    const std::scoped_lock lock(mutex_);
    if (format_ != kFormat) return {};
    return std::chrono::seconds(
        connection_.Scalar("SELECT strftime('%s', 'now') - upgraded FROM belvedere"));
  }

 private:
  using Work = std::function<void(Connection&)>;

  void BringUpToDate() {
    Change([&](Connection& /*connection*/) { Upgrade(connection_, format_); });
    format_ = kFormat;
  }

  // On a full disk it takes the room of the log, and then that of the file's free pages.
  void Grow(const Work& work) {
    for (bool first = true;; first = false) {
      try {
        if (!FillReserve()) throw DiskFull();
        Transact(max_pages_, work);
        return;
      } catch (const DiskFull&) {
        EmptyLog();
        if (!first && !Shrink()) throw;
      }
    }
  }

  // On a full disk it takes the room of the log, and then that of the reserve. It heeds
  // no limit: a full store must still record that a session is in use, or is gone.
  void Change(const Work& work) {
    int failures = 0;
    const auto repay = [&] {
      EmptyLog();
      FillReserve();
    };
    for (;; ++failures) {
      try {
        Transact(kMostPages, work);
        break;
      } catch (const DiskFull&) {
        EmptyLog();
        if (failures == 0 || (reserve_ && reserve_->Release())) continue;
        repay();
        throw;
      } catch (...) {
        if (failures > 0) repay();
        throw;
      }
    }
    if (failures > 0) repay();
  }

  bool HasMoreRoomThanItsDisk() {
    std::error_code error;
    const std::int64_t free_bytes = connection_.Scalar("PRAGMA freelist_count") * page_bytes_;
    return durable() && free_bytes > 0 &&
           std::cmp_greater(free_bytes, std::filesystem::space(file_, error).available);
  }

  // Gives some of the file's free pages back to the disk, and says whether it did. A file that was
  // created before format 3 cannot, and keeps them for its own use.
  bool Shrink() {
    const std::int64_t before = Pages();
    try {
      if (connection_.Scalar("PRAGMA auto_vacuum") == 0) return false;
      for (int step = 0; step < kShrinkSteps && connection_.Scalar("PRAGMA freelist_count") > 0;
           ++step) {
        Change([&](Connection& /*connection*/) { connection_.Execute(kShrinkStep); });
      }
    } catch (const DiskFull&) {  // NOLINT(bugprone-empty-catch): the steps that fitted stand.
    }
    EmptyLog();
    FillReserve();
    return Pages() < before;
  }

  void Transact(std::int64_t most_pages, const Work& work) {
    connection_.SetPragma("max_page_count", most_pages);
    connection_.Execute("BEGIN IMMEDIATE");
    try {
      const std::int64_t before = Pages();
      work(connection_);
      if (const std::int64_t after = Pages(); durable() && after > before) Allocate(after);
      connection_.Execute("COMMIT");
    } catch (...) {
      // After some failures SQLite has rolled back already, and this fails harmlessly.
      sqlite3_exec(connection_.handle(), "ROLLBACK", nullptr, nullptr, nullptr);
      throw;
    }
  }

  // Makes the file long enough for so many pages.
  void Allocate(std::int64_t pages) {
    sqlite3_int64 bytes = pages * page_bytes_;
    if (Control(SQLITE_FCNTL_SIZE_HINT, &bytes) == SQLITE_OK) return;
    CheckWritable(file_);
    throw DiskFull();
  }

  // If it can, it moves the log into the file, and frees the room of the log and any that was
  // allocated for a change that failed.
  void EmptyLog() {
    sqlite3_file* file = nullptr;
    if (durable() &&
        sqlite3_wal_checkpoint_v2(connection_.handle(), "main", SQLITE_CHECKPOINT_TRUNCATE, nullptr,
                                  nullptr) == SQLITE_OK &&
        Control(SQLITE_FCNTL_FILE_POINTER, static_cast<void*>(&file)) == SQLITE_OK) {
      file->pMethods->xTruncate(file, Pages() * page_bytes_);
    }
  }

  bool FillReserve() {
    return !reserve_ ||
           reserve_->Fill(kLeastReserveBytes + Pages() * page_bytes_ / kFileBytesPerReserveByte);
  }

  std::int64_t Pages() { return connection_.Scalar("PRAGMA page_count"); }

  int Control(int operation, void* argument) {
    return sqlite3_file_control(connection_.handle(), "main", operation, argument);
  }

  // Whether closing may move the write-ahead log into the file.
  void SetCheckpointOnClose(bool allowed) {
    connection_.Check(sqlite3_db_config(connection_.handle(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE,
                                        allowed ? 0 : 1, static_cast<int*>(nullptr)));
  }

  const std::filesystem::path file_;
  std::mutex mutex_;
  SqliteConnection connection_;
  std::optional<Reserve> reserve_;
  std::int64_t format_ = 0;  // It is behind only while the disk has no room for the upgrade.
  std::int64_t page_bytes_ = 0;
  std::int64_t max_pages_ = kMostPages;
};

}  // namespace

std::unique_ptr<Database> OpenInMemory() { return std::make_unique<Sqlite>("", UINT64_MAX); }

std::unique_ptr<Database> OpenSqlite(const std::filesystem::path& folder, std::uint64_t max_bytes) {
  namespace fs = std::filesystem;
  // SQLite could read a relative path as a URI.
  const fs::path file = fs::absolute(folder) / "store.sqlite";
  try {
    if (fs::create_directories(folder)) fs::permissions(folder, fs::perms::owner_all);
    CheckWritable(file);
    return std::make_unique<Sqlite>(file, max_bytes);
  } catch (const std::exception& error) {
    throw std::runtime_error("cannot open " + file.string() + ": " + error.what());
  }
}

}  // namespace belvedere::server::sql
