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
#include "server/options.h"

namespace belvedere::server {

// What is fixed when a session is created.
struct Definition {
  std::string id;
  Tower tower;
  Workload workload;
  std::string plan_note;
  std::chrono::nanoseconds idle_ttl;
  Time create_time;
  // The request that created it, by its id, which may be empty, and a hash of its content.
  std::string request_id;
  std::size_t request_hash;
};

struct StoredValue {
  Element element;
  bool saved;  // Otherwise it is scratch, and need not outlive the process.
};

using Values = std::map<std::string, StoredValue, std::less<>>;

// All members may be called from any thread. No lock is held during arithmetic.
class Session {
 public:
  explicit Session(Definition definition);

  const Definition& definition() const { return definition_; }
  const Tower& tower() const { return definition_.tower; }
  // An estimate of the memory of one element. Over Q it is a lower bound.
  std::size_t element_bytes() const { return element_bytes_; }

  // Computed at the first call, and then kept.
  Factorization factorization();

  std::optional<StoredValue> Find(std::string_view id) const;
  // The first `count` values whose ids are greater than `after`.
  std::vector<std::pair<std::string, StoredValue>> List(std::string_view after,
                                                        std::size_t count) const;
  // Stores all of them at one moment, and cannot fail halfway.
  void Store(Values values);
  // False if there was no such value.
  bool Erase(std::string_view id);

 private:
  const Definition definition_;
  const std::size_t element_bytes_;
  mutable std::mutex mutex_;
  Values values_;
  std::optional<Factorization> factorization_;
};

}  // namespace belvedere::server
