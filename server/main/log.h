// The server's log: one JSON object a line.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <string>
#include <thread>
#include <variant>
#include <vector>

#include "server/options/options.h"

namespace belvedere::server {

// A thread of its own does the writing, so a log that nobody reads holds up no call: lines are
// dropped, and counted. All members may be called from any thread.
class Log {
 public:
  explicit Log(int descriptor);
  // Writes what is left, if it can.
  ~Log();

  void Call(CallReport report) { Add(std::move(report)); }
  void Warning(std::string message) { Add(std::move(message)); }

  std::uint64_t dropped() const { return dropped_; }

 private:
  using Event = std::variant<CallReport, std::string>;
  struct Line {
    std::chrono::system_clock::time_point time;
    Event event;
  };

  void Add(Event event);
  void WriteUntil(const std::stop_token& stop);
  void Write(std::string_view text, const std::stop_token& stop) const;

  const int descriptor_;
  std::atomic<std::uint64_t> dropped_ = 0;
  std::mutex mutex_;
  std::condition_variable_any filled_;
  std::vector<Line> lines_;
  std::jthread writer_;
};

// Such as "NOT_FOUND".
std::string_view CodeName(int code);

}  // namespace belvedere::server
