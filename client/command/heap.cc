#include "client/command/heap.h"

#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <memory>
#include <thread>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace belvedere::command {

void PrepareHeap() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr int kMegabyte = 1 << 20;
  constexpr int kLargestOnHeap = 32 * kMegabyte;  // The most that glibc allows.
  constexpr int kKeptBytes = 256 * kMegabyte;
  constexpr std::size_t kHugePage = std::size_t{2} * kMegabyte;
  constexpr rlim_t kLeastLimit = rlim_t{16} * kKeptBytes;  // Of which that is a small share.
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur < kLeastLimit) return;
  }
  // NOLINTBEGIN(concurrency-mt-unsafe): there is one thread.
  // Only the first arena gets the huge pages, so threads share arenas as far as they seldom
  // collide.
  constexpr unsigned kCoresForAnArena = 4;
  mallopt(M_ARENA_MAX,
          static_cast<int>(std::max(1U, std::thread::hardware_concurrency() / kCoresForAnArena)));
  mallopt(M_MMAP_THRESHOLD, kLargestOnHeap);
  mallopt(M_TRIM_THRESHOLD, 2 * kKeptBytes);
  // With this padding, the next block that does not fit extends the heap by address space alone.
  mallopt(M_TOP_PAD, kKeptBytes);
  const auto block = std::make_unique_for_overwrite<char[]>(kHugePage);
  mallopt(M_TOP_PAD, kHugePage);
  // NOLINTEND(concurrency-mt-unsafe)
  void* first = block.get() + kHugePage;
  std::size_t bytes = kKeptBytes - kHugePage;
  if (std::align(kHugePage, kHugePage, first, bytes) != nullptr)
    madvise(first, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

}  // namespace belvedere::command
