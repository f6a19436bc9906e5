// Counts the memory that the current Scope holds, for Limits::max_memory and Scope::memory().
//
// What can grow with a request is counted where it is allocated and freed: buffers, GMP's integers,
// and whatever holds a MemoryCharge. Each thread keeps a small running sum, so the count costs no
// atomic operation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace belvedere::core {

namespace ledger {

// How far a thread's sum may run before it is booked to the Scope.
inline constexpr std::int64_t kSlack = 1 << 15;
inline constinit thread_local std::int64_t unbooked = 0;

// Empties the caches of the calling thread that the count takes for memory in use.
inline void (*reclaim)() = nullptr;

}  // namespace ledger

// The bytes that the limit still allows.
double Room();

// Throws Reason::kLimit unless there is room for this many more.
void CheckRoom(double bytes);

// For an allocation that cannot be refused, or, if negative, a release. The next Charge or Poll
// notices if the limit has been passed.
inline void CountMemory(std::int64_t bytes) noexcept { ledger::unbooked += bytes; }

// Before an allocation.
inline void Charge(std::size_t bytes) {
  if (bytes > ledger::kSlack || ledger::unbooked > ledger::kSlack) {
    CheckRoom(static_cast<double>(bytes));
  }
  CountMemory(static_cast<std::int64_t>(bytes));
}

// Stands for memory of the object that holds it.
class MemoryCharge {
 public:
  explicit MemoryCharge(std::size_t bytes = 0) { Set(bytes); }
  MemoryCharge(const MemoryCharge& other) : MemoryCharge(other.bytes_) {}
  MemoryCharge(MemoryCharge&& other) noexcept : bytes_(std::exchange(other.bytes_, 0)) {}
  MemoryCharge& operator=(MemoryCharge other) noexcept {
    std::swap(bytes_, other.bytes_);
    return *this;
  }
  ~MemoryCharge() { CountMemory(-static_cast<std::int64_t>(bytes_)); }

  void Set(std::size_t bytes) {
    if (bytes > bytes_) {
      Charge(bytes - bytes_);
    } else {
      CountMemory(-static_cast<std::int64_t>(bytes_ - bytes));
    }
    bytes_ = bytes;
  }

 private:
  std::size_t bytes_ = 0;
};

}  // namespace belvedere::core
