// A tower and the values that are stored with it.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "belvedere/structure.h"
#include "belvedere/tower.h"
#include "belvedere/v1/session.pb.h"
#include "server/errors.h"
#include "server/store.h"

namespace belvedere::server {

inline constexpr std::chrono::days kLongestIdleTtl(3650);

struct StoredValue {
  Element element;
  bool saved;  // Otherwise it is scratch, and does not outlive the process.
};

using Values = std::map<std::string, StoredValue, std::less<>>;

// The tower and the saved values are read from the store when they are first needed.
// All members may be called from any thread. No lock is held during arithmetic.
class Session {
 public:
  // The tower may be given if it is at hand.
  Session(Store& store, Store::Listing listing, std::optional<Tower> tower);

  Store::Key key() const { return key_; }
  const Store::Header& header() const { return header_; }
  // As responses give it, but for the time of expiry.
  const v1::Session& summary() const { return summary_; }
  std::chrono::nanoseconds idle_ttl() const;
  // An estimate of the memory of one element. Over Q it is a lower bound.
  std::size_t element_bytes() const;

  const Tower& tower();
  // Computed at the first call, and then kept.
  Factorization factorization();

  std::optional<StoredValue> Find(std::string_view id);
  // The first `count` ids that are greater than `after`, and whether each value is saved.
  std::vector<std::pair<std::string, bool>> List(std::string_view after, std::size_t count) const;
  // Stores all of them at one moment, or none.
  void Put(const Values& values);
  // False if there was no such value.
  bool Erase(std::string_view id);

 private:
  struct Slot {
    std::optional<Element> element;  // Nothing if it is only in the store.
    bool saved;
  };
  using Slots = std::map<std::string, Slot, std::less<>>;

  std::optional<Slot> SlotOf(std::string_view id) const;
  bool IsSaved(std::string_view id) const;

  Store& store_;
  const Store::Key key_;
  const Store::Header header_;
  v1::Session summary_;
  bool damaged_ = false;

  // Held from a value's reading or writing in the store until its slot agrees. Taken first.
  std::mutex store_mutex_;
  mutable std::mutex mutex_;
  std::optional<Tower> tower_;  // Set once.
  Slots slots_;
  std::optional<Factorization> factorization_;
};

Refusal SessionNotFound(std::string_view id);

}  // namespace belvedere::server
