// How a program reaches a server.
#pragma once

#include <cstdint>
#include <string>

#include "belvedere/client.h"
#include "client/cli/failure.h"

namespace belvedere::cli {

struct ConnectionSettings {
  std::string server;     // HOST:PORT.
  bool tls = false;       // Encrypt, even if none of the certificates below is given.
  bool insecure = false;  // A token may travel unencrypted beyond loopback.
  // Paths, each of which may be empty.
  std::string authority;
  std::string certificate;
  std::string key;
  std::string token_file;
  std::uint64_t timeout_seconds = 0;  // 0 for none.
  std::uint64_t retry_seconds = 10;   // How long a call waits for a server that is unavailable.
};

// Reads the files, and $BELVEDERE_TOKEN. Throws a Failure.
client::ClientOptions ReadClientOptions(const ConnectionSettings& settings);

// For a call that the service did not answer.
Failure TransportFailure(const client::CallError& error, const ConnectionSettings& settings);

}  // namespace belvedere::cli
