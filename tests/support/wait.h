// For what happens on other threads.
#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <thread>
#include <vector>

namespace belvedere::test {

// Gives up after a minute.
inline bool Eventually(const std::function<bool()>& condition) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > end) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return true;
}

// Calls body(0), body(1), ... at once, and rethrows what they throw.
inline void InParallel(int threads, const std::function<void(int)>& body) {
  std::vector<std::future<void>> results;
  results.reserve(threads);
  for (int i = 0; i < threads; ++i) results.push_back(std::async(std::launch::async, body, i));
  for (std::future<void>& result : results) result.get();
}

}  // namespace belvedere::test
