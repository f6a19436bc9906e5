// The settings of a server.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "belvedere/scope.h"
#include "server/options/machine.h"
#include "server/store/store.h"

namespace belvedere::server {

// A call that is over. Of the caller's own text it holds only a session id that is valid.
struct CallReport {
  std::string_view method;
  int code = 0;        // A grpc::StatusCode.
  std::string reason;  // Without "REASON_", or empty.
  std::string fault;   // The message, if the server or its store is to blame.
  std::string identity;
  std::string peer;
  std::string session_id;
  std::chrono::nanoseconds waited{};  // For a worker.
  std::chrono::nanoseconds lasted{};  // In all.
  std::uint64_t request_bytes = 0;
  std::uint64_t response_bytes = 0;
};

struct Token {
  std::string identity;
  std::string secret;
};

struct Security {
  // In PEM. Without a certificate, connections are not encrypted.
  std::string certificate;
  std::string key;
  // If given, a client needs a certificate that it has signed.
  std::string client_authority;
  // If there are any, a call needs one.
  std::vector<Token> tokens;
};

// The functions are called from any thread.
struct Options {
  Limits limits;
  // Of one request or response.
  std::uint64_t max_message_bytes = std::uint64_t{256} << 20;
  std::uint64_t max_call_seconds = 3600;
  std::uint64_t max_sessions = 100'000;
  // Of precomputed state and values. It does not apply if the store is not durable.
  std::uint64_t max_cache_bytes = std::uint64_t{4} << 30;

  std::uint64_t workers = ThisMachine().cores;
  // Calls that may wait for a worker. Further ones are refused.
  std::uint64_t queue_length = 1024;
  // Likewise, for the bytes of their requests. As many again may be in messages that wait on
  // clients.
  std::uint64_t max_queue_bytes = std::uint64_t{1} << 30;
  // A stream whose client leaves a message unread for this long is cancelled, to free its worker.
  std::chrono::milliseconds stall_timeout = std::chrono::minutes(1);
  // A connection is closed if it says nothing for this long, or takes as long over its handshake.
  std::chrono::milliseconds handshake_timeout = std::chrono::seconds(10);
  // At shutdown, calls that are still running after this long are cancelled.
  std::chrono::milliseconds drain_time = std::chrono::seconds(20);

  Security security;
  std::function<std::unique_ptr<sql::Database>()> open_database = sql::OpenInMemory;
  // The time by which sessions expire.
  std::function<Time()> clock = [] { return std::chrono::system_clock::now(); };
  // These must not block.
  std::function<void(CallReport)> on_call;
  std::function<void(const std::string&)> on_warning;
};

// A limit as a command-line flag.
struct LimitFlag {
  std::string flag;
  std::string_view help;
  std::uint64_t* value;
  std::uint64_t largest;  // The most that the flag accepts.
};

// A flag for each limit that also applies without a server. They point into `options`.
std::vector<LimitFlag> LimitFlags(Options& options);

// "--max-degree" for "max_degree".
std::string FlagOf(std::string_view limit);

}  // namespace belvedere::server
