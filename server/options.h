// The settings of a server.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "belvedere/scope.h"

namespace belvedere::server {

using Time = std::chrono::system_clock::time_point;
// Called from any thread.
using Clock = std::function<Time()>;

struct Options {
  Limits limits;
  // Of one request or response.
  std::uint64_t max_message_bytes = std::uint64_t{256} << 20;

  std::uint64_t max_sessions = 100'000;
  std::uint64_t max_store_bytes = std::uint64_t{64} << 30;
  // The folder of the store. If it is empty, nothing outlives the server.
  std::filesystem::path data_dir;

  std::size_t workers = std::max(1U, std::thread::hardware_concurrency());
  // Calls that may wait for a worker. Further ones are refused.
  std::size_t queue_length = 1024;
  // A stream whose client takes no message for this long is cancelled, to free its worker.
  std::chrono::milliseconds stall_timeout = std::chrono::minutes(1);
  // At shutdown, calls that are still running after this long are cancelled.
  std::chrono::milliseconds shutdown_grace = std::chrono::seconds(2);
  // The time by which sessions expire.
  Clock clock = [] { return std::chrono::system_clock::now(); };
};

// A limit as a command-line flag.
struct LimitFlag {
  std::string flag;
  std::string_view help;
  std::uint64_t* value;
  std::uint64_t largest;
};

// A flag for each limit, pointing into `options`.
std::vector<LimitFlag> LimitFlags(Options& options);

// "--max-degree" for "max_degree".
std::string FlagOf(std::string_view limit);

}  // namespace belvedere::server
