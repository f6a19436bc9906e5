#include "core/base/lazy.h"

#include <algorithm>
#include <chrono>
#include <thread>

namespace belvedere::core {

void WaitWhile(const std::atomic<bool>& busy) {
  // Pauses double, so a wait overshoots by no more than it has lasted.
  using std::chrono::microseconds;
  constexpr microseconds kFirstPause{8};
  constexpr microseconds kLongestPause{2000};
  for (microseconds pause = kFirstPause; busy.load(std::memory_order_relaxed);
       pause = std::min(2 * pause, kLongestPause)) {
    Poll();
    std::this_thread::sleep_for(pause);
  }
}

}  // namespace belvedere::core
