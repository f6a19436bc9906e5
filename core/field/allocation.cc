#include "core/field/allocation.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "core/base/isolation.h"
#include "core/base/ledger.h"
#include "core/field/flint.h"

namespace belvedere::core {
namespace {

// The functions that GMP's allocations are passed on to.
struct Allocator {
  void* (*allocate)(std::size_t);
  void* (*reallocate)(void*, std::size_t, std::size_t);
  void (*release)(void*, std::size_t);
};
Allocator underlying;

class CountedIntegers {
 public:
  CountedIntegers() noexcept {
    mp_get_memory_functions(&underlying.allocate, &underlying.reallocate, &underlying.release);
    mp_set_memory_functions(Allocate, Reallocate, Release);
    ledger::reclaim = Reclaim;
  }
  CountedIntegers(const CountedIntegers&) = delete;
  CountedIntegers& operator=(const CountedIntegers&) = delete;
  ~CountedIntegers() {
    mp_set_memory_functions(underlying.allocate, underlying.reallocate, underlying.release);
  }

 private:
  // Bytes that an allocation is taken to cost besides its own.
  static constexpr std::size_t kOverhead = 32;
  static constexpr std::int64_t kReclaimFrom = 1 << 20;  // Bytes of growth.

  static void Count(std::size_t more, std::size_t fewer) {
    const auto change = static_cast<std::int64_t>(more - fewer);
    CountMemory(change);
    growth = std::max<std::int64_t>(growth + change, 0);
  }
  static void* Allocate(std::size_t bytes) {
    Count(bytes + kOverhead, 0);
    return underlying.allocate(bytes);
  }
  static void* Reallocate(void* data, std::size_t before, std::size_t after) {
    Count(after, before);
    return underlying.reallocate(data, before, after);
  }
  static void Release(void* data, std::size_t bytes) {
    Count(0, bytes + kOverhead);
    underlying.release(data, bytes);
  }
  // FLINT keeps every integer that a thread has freed, for reuse, and they would count as held.
  static void Reclaim() {
    if (growth < kReclaimFrom) return;
    flint_cleanup();
    growth = 0;
  }

  static inline constinit thread_local std::int64_t growth = 0;  // Bytes, since the last Reclaim.
};

const char* program_name = nullptr;
int exit_status = 0;

// It allocates nothing and takes no lock, and no exit handler runs: other threads are still at
// work.
[[noreturn]] void ExitForLackOf(std::size_t bytes) {
  ExitIfChildIsOutOfMemory();
  // Of several threads that fail together, one speaks.
  static std::atomic_flag exiting;
  if (exiting.test_and_set()) {
    while (true) pause();
  }
  std::array<char, 256> line{};
  std::snprintf(line.data(), line.size(),
                "%s: out of memory: the system refused %zu bytes for a number; give the process "
                "more (ulimit -v), or lower --max-memory\n",
                program_name, bytes);
  // Standard error may be a full pipe that nobody reads.
  constexpr int kPatienceMilliseconds = 1000;
  pollfd errors = {STDERR_FILENO, POLLOUT, 0};
  if (poll(&errors, 1, kPatienceMilliseconds) > 0) {
    [[maybe_unused]] const ssize_t written =
        write(STDERR_FILENO, line.data(), std::strlen(line.data()));
  }
  _exit(exit_status);
}

void* Checked(void* data, std::size_t bytes) {
  if (data == nullptr && bytes != 0) ExitForLackOf(bytes);
  return data;
}

void* AllocateOrExit(std::size_t bytes) { return Checked(std::malloc(bytes), bytes); }

void* AllocateZerosOrExit(std::size_t count, std::size_t size) {
  return Checked(std::calloc(count, size), count * size);
}

void* ReallocateOrExit(void* data, std::size_t bytes) {
  return Checked(std::realloc(data, bytes), bytes);
}

}  // namespace

void CountIntegerMemory() noexcept { static const CountedIntegers counted; }

// The functions that are in place are replaced and not wrapped, since they never return from a
// failure. Those of GnuTLS, which take the place of GMP's own when libpq loads it, abort silently.
void ExitWhenIntegerMemoryFails(const char* program, int status) {
  CountIntegerMemory();
  program_name = program;
  exit_status = status;
  underlying = {
      AllocateOrExit,
      [](void* data, std::size_t, std::size_t bytes) { return ReallocateOrExit(data, bytes); },
      [](void* data, std::size_t) { std::free(data); }};
  __flint_set_memory_functions(AllocateOrExit, AllocateZerosOrExit, ReallocateOrExit, std::free);
}

}  // namespace belvedere::core
