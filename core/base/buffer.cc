// Each thread keeps the blocks that it has freed in lists, one for each class of sizes, and takes
// from them before it asks the allocator. The ledger counts a buffer while it is in use, and not
// while its block waits in a list.
#include "core/base/buffer.h"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <bit>
#include <memory>
#include <new>

#include "core/base/context.h"
#include "core/base/ledger.h"

namespace belvedere::core {
namespace {

constexpr std::size_t kLine = 64;  // Bytes of a cache line.
constexpr std::align_val_t kAlignment{kLine};
// Bytes that a buffer is charged besides its own: for the allocator's padding, and the handle of an
// element or a polynomial.
constexpr std::int64_t kOverhead = 256;
// Bytes. A buffer this large is worth a poll.
constexpr std::size_t kSlowToFill = std::size_t{1} << 20;

// Recycling would hide stale pointers and overruns from the sanitizer.
#ifdef __has_feature
#define HAS_ADDRESS_SANITIZER __has_feature(address_sanitizer)
#endif
#if defined(__SANITIZE_ADDRESS__) || HAS_ADDRESS_SANITIZER
constexpr std::size_t kLargestRecycled = 0;
#else
constexpr std::size_t kLargestRecycled = std::size_t{1} << 25;
#endif
constexpr std::size_t kMostRecycled = std::size_t{1} << 26;  // Bytes that one thread keeps.

// Sizes are rounded up to one of four steps in each octave, which wastes a fifth at most.
struct SizeClass {
  explicit SizeClass(std::size_t bytes) {
    const std::size_t last = std::max(bytes, kLine) - 1;
    // The top three bits of `last` are 4 to 7, and tell the step.
    const auto shift = static_cast<std::size_t>(std::bit_width(last)) - 3;
    index = 4 * shift + (last >> shift);
    capacity = ((last >> shift) + 1) << shift;
  }
  std::size_t index;     // Into FreeLists::heads.
  std::size_t capacity;  // Bytes of each block in the class.
};

// Free blocks, linked through their first word. It has no destructor, so that buffers may still be
// released while the thread ends; Drain empties and closes it instead.
struct FreeLists {
  std::array<void*, 128> heads{};
  std::size_t bytes = 0;  // In all the lists.
  enum class State { kNew, kOpen, kClosed } state = State::kNew;
};
constinit thread_local FreeLists free_lists;

void Empty(FreeLists& lists) {
  for (void*& head : lists.heads) {
    while (head != nullptr) {
      ::operator delete(std::exchange(head, *static_cast<void**>(head)), kAlignment);
    }
  }
  lists.bytes = 0;
}

// Faults on fresh pages can cost more than the arithmetic in them, and huge pages have few.
void* Allocate(std::size_t bytes) {
  void* data = ::operator new(bytes, kAlignment);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{1} << 21;
  void* first = data;
  if (bytes >= 2 * kHugePage && std::align(kHugePage, kHugePage, first, bytes) != nullptr)
    madvise(first, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
  return data;
}

struct Drain {
  ~Drain() {
    free_lists.state = FreeLists::State::kClosed;
    Empty(free_lists);
  }
};

}  // namespace

Buffer::Buffer(std::size_t bytes) : bytes_(bytes) {
  if (bytes == 0) return;
  if (bytes >= kSlowToFill) Poll();
  Charge(bytes);
  CountMemory(kOverhead);
  if (bytes > kLargestRecycled) {
    data_ = Allocate(bytes);
    return;
  }
  const SizeClass size(bytes);
  void*& head = free_lists.heads[size.index];
  if (head == nullptr) {
    data_ = Allocate(size.capacity);
    return;
  }
  data_ = std::exchange(head, *static_cast<void**>(head));
  free_lists.bytes -= size.capacity;
}

void Buffer::Release() noexcept {
  CountMemory(-kOverhead - static_cast<std::int64_t>(bytes_));
  FreeLists& lists = free_lists;
  if (lists.state == FreeLists::State::kNew) {
    static thread_local const Drain drain;
    lists.state = FreeLists::State::kOpen;
  }
  if (bytes_ > kLargestRecycled || lists.state == FreeLists::State::kClosed) {
    ::operator delete(data_, kAlignment);
    return;
  }
  const SizeClass size(bytes_);
  // What fills the lists is mostly left over from earlier work.
  if (lists.bytes + size.capacity > kMostRecycled) Empty(lists);
  *static_cast<void**>(data_) = std::exchange(lists.heads[size.index], data_);
  lists.bytes += size.capacity;
}

}  // namespace belvedere::core
