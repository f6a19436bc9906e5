// A store whose disk is full or read-only. The disk is simulated in SQLite's system calls, so these
// tests run anywhere; tests/e2e/full_disk.sh uses a real one.
#include <fcntl.h>
#include <sqlite3.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <filesystem>
#include <string>

#include "tests/server/store_test.h"

namespace belvedere::test {
namespace {

using namespace std::chrono_literals;

class DiskTest : public StoreTest {
 protected:
  DiskTest() {
    folder_ = folder.Path("");
    capacity_ = UINT64_MAX;
    fault = 0;
    sqlite3_vfs* system = sqlite3_vfs_find(nullptr);
    const auto replace = [&](const char* name, auto* call) {
      if (system->xGetSystemCall(system, name) == nullptr) return;
      system->xSetSystemCall(system, name, reinterpret_cast<sqlite3_syscall_ptr>(call));
    };
    replace("pwrite", Write);
    replace("pwrite64", Write);
    replace("fallocate", Allocate);
  }
  void TearDown() override {
    Restart();
    sqlite3_vfs* system = sqlite3_vfs_find(nullptr);
    system->xSetSystemCall(system, nullptr, nullptr);
  }

  static std::uint64_t Used() {
    std::uint64_t bytes = 0;
    for (const auto& file : std::filesystem::directory_iterator(folder_)) bytes += file.file_size();
    return bytes;
  }
  // As if another program took all the room that is left.
  static void Fill() { capacity_ = Used(); }

  // If it is not 0, every write fails with this errno.
  static inline std::atomic<int> fault;

 private:
  static int ErrorOfWriting(int descriptor, off_t end) {
    struct stat file = {};
    if (fault != 0 || fstat(descriptor, &file) != 0 || end <= file.st_size) return fault;
    return capacity_ != UINT64_MAX && Used() + (end - file.st_size) > capacity_ ? ENOSPC : 0;
  }
  static ssize_t Write(int descriptor, const void* bytes, std::size_t count, off_t offset) {
    const int error = ErrorOfWriting(descriptor, offset + static_cast<off_t>(count));
    if (error == 0) return pwrite(descriptor, bytes, count, offset);
    errno = error;
    return -1;
  }
  static int Allocate(int descriptor, off_t offset, off_t count) {
    const int error = ErrorOfWriting(descriptor, offset + count);
    return error != 0 ? error : posix_fallocate(descriptor, offset, count);
  }

  static inline std::string folder_;
  static inline std::atomic<std::uint64_t> capacity_;
};

TEST_F(DiskTest, AFullDiskStillStartsReadsAndDeletes) {
  Create("field QQ");
  Create("field QQ", "t");
  Save("large", "2^8000000");
  // Each page holds rows of both sessions, so to delete one rewrites more than the reserve holds.
  for (int page = 0; page < 200; ++page) {
    const std::string save = Saving("v" + std::to_string(page), "2^14000");
    Calculate(save);
    service().Calculate(Proto("session: 'sessions/t' " + save));
  }
  Restart();
  Fill();
  Advance(2h);
  EXPECT_EQ(ValueOf("large - 2^8000000"), "0");
  EXPECT_THAT(FailureOf([&] { Save("y", "2^4000000"); }),
              IsFailure(grpc::RESOURCE_EXHAUSTED, v1::REASON_STORE_FULL, ""));

  const auto delete_both = [&] {
    service().DeleteValue(Proto("name: 'sessions/s/values/v0' request_id: 'v'"));
    service().DeleteSession(Proto("name: 'sessions/t' request_id: 't'"));
  };
  delete_both();
  Restart();
  Fill();
  delete_both();  // Their receipts found room too.
  EXPECT_THAT(SessionNames(), testing::ElementsAre("sessions/s"));
  service().DeleteValue(Proto("name: 'sessions/s/values/large'"));
  Save("y", "2^2000000");
  EXPECT_EQ(ValueOf("v199 - 2^14000"), "0");
}

TEST_F(DiskTest, AStoreThatCannotBeWrittenSaysWhyAndIsStillRead) {
  Create();
  Save("x", "a");
  for (const auto& [error, reason] : {std::pair{EROFS, v1::REASON_STORE_READ_ONLY},
                                      {EDQUOT, v1::REASON_STORE_FULL},
                                      {ENOSPC, v1::REASON_STORE_FULL}}) {
    fault = error;
    // The session cannot be renewed, and does not expire for that.
    for (int i = 0; i < 3; ++i) {
      Advance(50min);
      EXPECT_EQ(Get("x"), "a");
      EXPECT_THAT(SessionNames(), testing::ElementsAre("sessions/s"));
    }
    EXPECT_EQ(FailureOf([&] { Save("x", "b"); }).error().reason(), reason);
    fault = 0;
    Save("y", "b");
  }
}

}  // namespace
}  // namespace belvedere::test
