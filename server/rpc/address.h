// The address that a server listens on.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

#include "server/rpc/file_handle.h"

namespace belvedere::server {

struct Address {
  // Reads HOST:PORT, where HOST is "localhost", an IPv4 address, or an IPv6 address in brackets.
  // Other names are refused: what they resolve to can change. Throws std::invalid_argument.
  static Address Parse(std::string_view text);

  std::string ToString() const;
  bool IsLoopback() const;
  // Throws std::system_error, with the system's reason, if the address cannot be bound now.
  void CheckAvailable() const;
  // A listening socket that does not block. A port of 0 is set to the one that was bound. Either
  // wildcard, 0.0.0.0 or ::, takes both kinds of connection. Throws as CheckAvailable does.
  FileHandle Listen();
  // Empty if nothing there takes a connection. Each operation on it gives up after `timeout`.
  FileHandle Connect(std::chrono::seconds timeout) const;

  std::string host;        // Numeric, without brackets.
  std::uint16_t port = 0;  // 0 asks for any free port.
};

}  // namespace belvedere::server
