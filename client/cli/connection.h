// How a program reaches a server.
#pragma once

#include <cstdint>
#include <string>

#include "belvedere/client.h"
#include "client/cli/failure.h"

namespace belvedere::cli {

struct ConnectionSettings {
  std::string server;
  bool tls = false;
  bool insecure = false;
  // Paths, each of which may be empty.
  std::string authority;
  std::string certificate;
  std::string key;
  std::string token_file;
  std::uint64_t timeout_seconds = 0;  // 0 for none.
  std::uint64_t retry_seconds = 10;
};

// Reads the files, and $BELVEDERE_TOKEN. Throws a Failure.
client::ClientOptions ReadClientOptions(const ConnectionSettings& settings);

// For a call that the service did not answer.
Failure TransportFailure(const client::CallError& error, const ConnectionSettings& settings);

}  // namespace belvedere::cli
