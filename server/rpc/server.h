// The service, running.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "server/options/options.h"
#include "server/rpc/address.h"

namespace grpc {
class Channel;
}  // namespace grpc

namespace belvedere::server {

class Server {
 public:
  struct Gauges {
    std::uint64_t running_calls;
    std::uint64_t waiting_calls;
    std::uint64_t queued_bytes;
    std::uint64_t cached_sessions;
    std::uint64_t cached_bytes;
    std::uint64_t evictions;  // So far.
  };

  // Starts serving. With no address it opens no socket, and only InProcessChannel reaches it.
  // Throws std::runtime_error if the address cannot be bound, or the store cannot be opened.
  explicit Server(Options options, std::optional<Address> address = std::nullopt);
  // Refuses new calls, cancels those that outlast the time to drain, and waits for the workers.
  ~Server();

  // With the port that was bound.
  const std::optional<Address>& address() const;
  std::shared_ptr<grpc::Channel> InProcessChannel() const;
  Gauges gauges() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace belvedere::server
