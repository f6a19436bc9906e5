// Memory that waits on clients, such as a response that has not been read.
#pragma once

#include <cstdint>
#include <functional>
#include <list>
#include <mutex>

namespace belvedere::server {

// Counts that memory for all calls. When it outgrows its budget, the calls that have made no
// progress for the longest are cancelled. So a client that stalls costs the others nothing. All
// members may be called from any thread.
class Backlog {
 public:
  // The share of one call.
  class Claim {
   public:
    // `cancel` is called under the backlog's lock.
    Claim(Backlog& backlog, std::function<void()> cancel)
        : backlog_(backlog), cancel_(std::move(cancel)) {}
    Claim(const Claim&) = delete;
    Claim& operator=(const Claim&) = delete;
    ~Claim() { Set(0); }

    // The bytes that the call now holds. It counts as progress. For one thread at a time.
    void Set(std::uint64_t bytes);

   private:
    void Withdraw();

    Backlog& backlog_;
    const std::function<void()> cancel_;
    bool ever_set_ = false;  // If not, Set(0) needs no lock.
    // Guarded by the backlog's mutex.
    std::uint64_t bytes_ = 0;
    std::list<Claim*>::iterator place_;  // In `claims_`, unless `bytes_` is 0.
  };

  explicit Backlog(std::uint64_t budget) : budget_(budget) {}

  std::uint64_t bytes() const;

 private:
  const std::uint64_t budget_;  // Bytes.
  mutable std::mutex mutex_;
  std::list<Claim*> claims_;  // The stalest first.
  std::uint64_t bytes_ = 0;
};

}  // namespace belvedere::server
