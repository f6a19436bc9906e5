// How a server knows that it, or another, has carried out a request already.
//
// A client that gets no answer sends its request again, with the same request id. So each change
// leaves a *receipt*: the caller, that id, a digest of the request, and the results. A repeat that
// finds the receipt gets those results, and changes nothing.
//
// A change that reaches the store takes its receipt along, in one transaction, so every server
// finds it. A change to scratch values alone has its receipt only in this server's memory, as the
// values are: a server that lacks the receipt lacks the change too, and makes it afresh.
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
  // A receipt holds results only up to this many bytes.
  static constexpr std::size_t kLargestResults = 1 << 20;
  // The bounds on the receipts in memory, and on the bytes of their results. The oldest go first.
  static constexpr std::size_t kMostHeld = 1 << 17;
  static constexpr std::size_t kMostResultBytes = 16 * kLargestResults;

  // The digest of a request, and the results of its first success, as far as they are still known.
  struct Earlier {
    std::string request_digest;
    std::string results;
  };

  Receipts(const Options& options, Store& store);

  // Looks for a receipt with the owner and the request id of `wanted`. Unless `thorough`, it does
  // not ask the store when all receipts there are known to be in memory too.
  std::optional<Earlier> Find(const Store::Receipt& wanted, bool thorough);
  // The same question, of memory alone.
  bool Holds(const Store::Receipt& wanted) const;
  // Keeps a receipt in memory. `stored` says whether the store has it too.
  void Hold(const Store::Receipt& receipt, bool stored);
  void ForgetExpired();

  // For how long a request may safely be repeated. If it was first sent less than this long ago,
  // and made a change, its receipt will be found.
  std::chrono::nanoseconds RetryWindow();

 private:
  using Hash = std::array<char, 32>;  // SHA-256.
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
  std::map<Hash, Held> held_;  // By KeyOf, as are the results.
  std::deque<std::map<Hash, Held>::iterator> by_age_;
  // Those results that are not empty.
  std::map<Hash, std::string> results_;
  std::deque<Hash> results_by_age_;
  std::size_t result_bytes_ = 0;
  // Until then, the store may have receipts that are not in memory: ones that were forgotten here,
  // or that a server left before this one started.
  Time incomplete_until_;
  // A receipt is lost if it is forgotten before it expires, and the store never had it. This is
  // when the latest of those was made.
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

  // The first comes before the change, and throws Store::Repeated if another attempt has succeeded
  // here. The second comes with the change, and keeps the receipt. The caller holds the lock of
  // what is changed across both.
  void ThrowIfRepeated() const;
  void Succeed(bool stored) const;

 private:
  Receipts* receipts_ = nullptr;
  const Options* options_ = nullptr;
  Store::Receipt receipt_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace belvedere::server
