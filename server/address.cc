#include "server/address.h"

#include <arpa/inet.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <optional>
#include <stdexcept>
#include <system_error>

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

// Calls bind, as gRPC will, or connect, on a new socket. Returns 0 or the error number.
int TryOnSocket(const Address& address, int (*action)(int, const sockaddr*, socklen_t)) {
  const auto attempt = [&](int family, const auto& target) {
    const int descriptor = socket(family, SOCK_STREAM, 0);
    if (descriptor < 0) return errno;
    const int on = 1;
    const bool done =
        setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) == 0 &&
        action(descriptor, reinterpret_cast<const sockaddr*>(&target), sizeof(target)) == 0;
    const int error = done ? 0 : errno;
    close(descriptor);
    return error;
  };
  if (const auto ipv4 = AsIpv4(address)) return attempt(AF_INET, *ipv4);
  if (const auto ipv6 = AsIpv6(address)) return attempt(AF_INET6, *ipv6);
  return EINVAL;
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
  // As a name, localhost stands for two addresses, and gRPC would settle for either.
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

void Address::CheckAvailable() const {
  if (const int error = TryOnSocket(*this, bind); error != 0) {
    throw std::system_error(error, std::generic_category(), "cannot listen on " + ToString());
  }
}

bool Address::Accepts() const { return TryOnSocket(*this, connect) == 0; }

}  // namespace belvedere::server
