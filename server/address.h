// The address that a server listens on.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace belvedere::server {

struct Address {
  // Reads HOST:PORT, where HOST is "localhost", an IPv4 address, or an IPv6 address in brackets.
  // Other names are refused: what they resolve to can change. Throws std::invalid_argument.
  static Address Parse(std::string_view text);

  std::string ToString() const;
  bool IsLoopback() const;
  // Throws std::system_error, with the system's reason, if the address cannot be bound now.
  void CheckAvailable() const;
  // Whether something there takes a connection.
  bool Accepts() const;

  std::string host;        // Numeric, without brackets.
  std::uint16_t port = 0;  // 0 asks for any free port.
};

}  // namespace belvedere::server
