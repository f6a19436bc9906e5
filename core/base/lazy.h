// A value that is computed on first use, once, whichever threads ask.
#pragma once

#include <atomic>
#include <optional>

#include "core/base/context.h"

namespace belvedere::core {

// Returns once `busy` is false; throws if the wait is cancelled.
void WaitWhile(const std::atomic<bool>& busy);

template <typename T>
class Lazy {
 public:
  // A thread that waits for another can be cancelled. If `make` throws, the next caller tries
  // again.
  template <typename Make>
  const T& Get(Make make) const {
    while (!ready()) {
      if (busy_.exchange(true, std::memory_order_acquire)) {
        WaitWhile(busy_);
        continue;
      }
      const Release release{busy_};
      if (!ready()) value_.emplace(make());
      ready_.store(true, std::memory_order_release);
    }
    return *value_;
  }

  // Null until the value exists.
  const T* Peek() const { return ready() ? &*value_ : nullptr; }

 private:
  bool ready() const { return ready_.load(std::memory_order_acquire); }

  struct Release {
    std::atomic<bool>& busy;
    ~Release() { busy.store(false, std::memory_order_release); }
  };

  mutable std::atomic<bool> ready_ = false;
  mutable std::atomic<bool> busy_ = false;
  mutable std::optional<T> value_;
};

}  // namespace belvedere::core
