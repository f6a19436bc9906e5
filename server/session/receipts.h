// How a server knows that it, or another, has carried out a request already.
//
// A change that reaches the store takes its receipt along, so every server finds it. A change to
// scratch values alone has its receipt only in this server's memory, as the values are: a server
// that lacks the receipt lacks the change too, and makes it afresh.
#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "server/options/options.h"
#include "server/store/store.h"

namespace belvedere::server {

// All members may be called from any thread.
class Receipts {
 public:
  static constexpr std::chrono::minutes kLifetime{5};
  // A receipt holds results only up to this size.
  static constexpr std::size_t kLargestResults = 1 << 20;
  // The bounds on what is held in memory. The oldest go first.
  static constexpr std::size_t kMostHeld = 1 << 17;
  static constexpr std::size_t kMostResultBytes = 16 * kLargestResults;

  // The digest of a request, and the results of its first success, as far as they are still known.
  struct Earlier {
    std::string request_digest;
    std::string results;
  };

  Receipts(const Options& options, Store& store);

  // Of the receipt that has the owner and the request id of `wanted`. Unless `thorough`, it spares
  // a store that can hold no receipt but those in memory.
  std::optional<Earlier> Find(const Store::Receipt& wanted, bool thorough);
  bool Holds(const Store::Receipt& wanted) const;
  // `stored` says whether the store has it too.
  void Hold(const Store::Receipt& receipt, bool stored);
  void ForgetExpired();

  // A request that was first sent less than this long ago has left a receipt that will be found, if
  // it has left any change.
  std::chrono::nanoseconds RetryWindow();

 private:
  using Hash = std::array<char, 32>;
  struct Held {
    Hash request_digest;
    Time made;
    Time expire_time;
    bool stored;
  };

  static Hash KeyOf(const Store::Receipt& receipt);
  // These need the lock.
  void ForgetOldest();
  void ForgetOldestResults();

  const Options& options_;
  Store& store_;
  mutable std::mutex mutex_;
  std::map<Hash, Held> held_;
  std::deque<std::map<Hash, Held>::iterator> by_age_;
  // Those results that are not empty.
  std::map<Hash, std::string> results_;
  std::deque<Hash> results_by_age_;
  std::size_t result_bytes_ = 0;
  // Until then, the store may have receipts of this server's, or of one before it, that are not
  // held.
  Time incomplete_until_;
  // When the last receipt was made that was forgotten early, and that the store never had.
  std::optional<Time> last_lost_;
};

// One attempt at a request that changes something. Without a request id it does nothing.
class Attempt {
 public:
  Attempt() = default;
  // The receipt needs neither a time nor results.
  Attempt(Receipts& receipts, const Options& options, Store::Receipt receipt);

  // Comes before the change, with the record of the results that a repeat should get.
  void Prepare(std::string results = {});
  // To be stored with the change. Null without a request id.
  const Store::Receipt* receipt() const { return receipts_ != nullptr ? &receipt_ : nullptr; }
  std::chrono::steady_clock::time_point start() const { return start_; }

  // These come before and with the change, and the lock of what is changed is held across both.
  void ThrowIfRepeated() const;
  void Succeed(bool stored) const;

 private:
  Receipts* receipts_ = nullptr;
  const Options* options_ = nullptr;
  Store::Receipt receipt_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace belvedere::server
