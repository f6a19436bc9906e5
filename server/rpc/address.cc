#include "server/rpc/address.h"

#include <arpa/inet.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/time.h>

#include <cerrno>
#include <charconv>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace belvedere::server {
namespace {

std::optional<sockaddr_in> AsIpv4(const Address& address) {
  sockaddr_in out{};
  out.sin_family = AF_INET;
  out.sin_port = htons(address.port);
  if (inet_pton(AF_INET, address.host.c_str(), &out.sin_addr) != 1) return std::nullopt;
  return out;
}

std::optional<sockaddr_in6> AsIpv6(const Address& address) {
  sockaddr_in6 out{};
  out.sin6_family = AF_INET6;
  out.sin6_port = htons(address.port);
  if (inet_pton(AF_INET6, address.host.c_str(), &out.sin6_addr) != 1) return std::nullopt;
  return out;
}

// Calls bind or connect. False, with errno set, if that fails.
bool Attach(const FileHandle& socket, const Address& address,
            int (*action)(int, const sockaddr*, socklen_t)) {
  const auto attempt = [&](const auto& target) {
    return action(socket.number(), reinterpret_cast<const sockaddr*>(&target), sizeof(target)) == 0;
  };
  if (const auto ipv4 = AsIpv4(address)) return attempt(*ipv4);
  if (const auto ipv6 = AsIpv6(address)) return attempt(*ipv6);
  errno = EINVAL;
  return false;
}

FileHandle NewSocket(const Address& address, int flags) {
  return FileHandle(
      socket(AsIpv6(address) ? AF_INET6 : AF_INET, SOCK_STREAM | SOCK_CLOEXEC | flags, 0));
}

template <class Value>
void SetOption(const FileHandle& socket, int level, int name, const Value& value) {
  setsockopt(socket.number(), level, name, &value, sizeof(value));
}

std::system_error CannotListen(const Address& address, int error) {
  return {error, std::generic_category(), "cannot listen on " + address.ToString()};
}

FileHandle Bind(const Address& address) {
  FileHandle socket = NewSocket(address, SOCK_NONBLOCK);
  if (!socket) throw CannotListen(address, errno);
  SetOption(socket, SOL_SOCKET, SO_REUSEADDR, 1);
  if (AsIpv6(address)) SetOption(socket, IPPROTO_IPV6, IPV6_V6ONLY, 0);
  if (!Attach(socket, address, bind)) throw CannotListen(address, errno);
  return socket;
}

std::uint16_t PortOf(const FileHandle& socket) {
  sockaddr_in6 bound{};
  static_assert(offsetof(sockaddr_in6, sin6_port) == offsetof(sockaddr_in, sin_port));
  socklen_t size = sizeof(bound);
  getsockname(socket.number(), reinterpret_cast<sockaddr*>(&bound), &size);
  return ntohs(bound.sin6_port);
}

}  // namespace

Address Address::Parse(std::string_view text) {
  Address address;
  const std::size_t colon = text.rfind(':');
  const std::string_view port = colon == std::string_view::npos ? "" : text.substr(colon + 1);
  const auto [end, error] = std::from_chars(port.data(), port.data() + port.size(), address.port);
  if (error != std::errc() || end != port.data() + port.size()) {
    throw std::invalid_argument("an address is HOST:PORT, with a port from 0 to 65535");
  }
  const std::string_view host = text.substr(0, colon);
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  // As a name, localhost stands for two addresses, and a client may try either.
  address.host = bracketed             ? host.substr(1, host.size() - 2)
                 : host == "localhost" ? "127.0.0.1"
                                       : host;
  if (bracketed ? !AsIpv6(address) : !AsIpv4(address)) {
    throw std::invalid_argument(
        "the host must be localhost, an IPv4 address, or an IPv6 address in brackets");
  }
  return address;
}

std::string Address::ToString() const {
  return (AsIpv6(*this) ? '[' + host + ']' : host) + ':' + std::to_string(port);
}

bool Address::IsLoopback() const {
  if (const auto ipv4 = AsIpv4(*this)) return ntohl(ipv4->sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
  const auto ipv6 = AsIpv6(*this);
  return ipv6 && IN6_IS_ADDR_LOOPBACK(&ipv6->sin6_addr);
}

void Address::CheckAvailable() const { Bind(*this); }

FileHandle Address::Listen() {
  CheckAvailable();  // So that a failure names the address as it was given.
  const Address both_kinds = {"::", port};
  const bool widen = host == "0.0.0.0" && NewSocket(both_kinds, 0);
  FileHandle socket = Bind(widen ? both_kinds : *this);
  if (listen(socket.number(), SOMAXCONN) != 0) throw CannotListen(*this, errno);
  port = PortOf(socket);
  return socket;
}

FileHandle Address::Connect(std::chrono::seconds timeout) const {
  FileHandle socket = NewSocket(*this, 0);
  for (const int direction : {SO_SNDTIMEO, SO_RCVTIMEO}) {
    SetOption(socket, SOL_SOCKET, direction, timeval{timeout.count(), 0});
  }
  return Attach(socket, *this, connect) ? std::move(socket) : FileHandle();
}

}  // namespace belvedere::server
