// The values of one session, as this server knows them.
//
// *Saved* values are in the store, and memory is a cache of them. *Scratch* values are in this
// server's memory alone. Each write to the store gives the session a new *revision*.
//
// Invariant: only the server that made the last revision holds scratch values that can be served.
// Any other makes a revision before it keeps one. A server that finds a revision it did not make
// forgets all it holds, and so never serves a stale value.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "belvedere/tower.h"
#include "server/session/receipts.h"
#include "server/store/store.h"

namespace belvedere::server {

struct StoredValue {
  Element element;
  bool saved;  // Otherwise it is scratch.
};

// All members may be called from any thread. No lock is held during arithmetic.
class Values {
 public:
  using Batch = std::map<std::string, StoredValue, std::less<>>;

  Values(Store& store, Store::Key session) : store_(store), session_(session) {}

  // Comes first in each call, with the revision that the call has found in the store. False if the
  // session has gone since.
  [[nodiscard]] bool Refresh(Store::Revision found);

  std::optional<StoredValue> Find(std::string_view id, const Tower& tower);
  // The first `count` ids that are greater than `after`, and whether each value is saved.
  std::vector<std::pair<std::string, bool>> List(std::string_view after, std::size_t count) const;
  // Stores all of them at one moment, or none. This and Erase throw Store::Repeated, and change
  // nothing, if another attempt at the request has succeeded.
  void Put(const Batch& values, const Attempt& attempt);
  // False if there was no such value.
  bool Erase(std::string_view id, const Attempt& attempt);
  // Makes every other server forget its scratch values.
  void TakeOver();

  // Frees the half of the elements that have gone unused the longest. The scratch values among them
  // are lost. False if there were none.
  bool Shed();
  // The memory of the names, which no Scope counts.
  std::size_t overhead() const;

 private:
  struct Slot {
    std::optional<Element> element;  // Nothing if it is only in the store.
    bool saved = true;
    // Readings of `clock_`. The first tells this value from a later one of the same id.
    std::uint64_t made = 0;
    std::uint64_t last_use = 0;
  };
  using Slots = std::map<std::string, Slot, std::less<>>;

  // A copy of a slot, which counts as used now.
  std::optional<Slot> Use(std::string_view id);
  // These need write_mutex_.
  bool MayBeSaved(std::string_view id);
  // Writes to the store. Gives what `revision_` should be once the slots have the changes too.
  Store::Revision Commit(const std::vector<Store::Change>& changes, const Store::Receipt* receipt);

  Store& store_;
  const Store::Key session_;
  // Held from a write to the store until the slots agree with it. Taken before `mutex_`.
  std::mutex write_mutex_;
  std::atomic<Store::Revision> revision_ = -1;  // The one that the slots agree with; -1 at first.
  bool is_last_writer_ = false;                 // Whether no other server can hold scratch values.
  // When this server last found a revision of another's.
  std::chrono::steady_clock::time_point overtaken_;
  mutable std::mutex mutex_;  // Guards the two below.
  Slots slots_;               // One for each value, saved or scratch.
  std::uint64_t clock_ = 0;   // Counts uses.
};

}  // namespace belvedere::server
