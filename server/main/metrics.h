// Prometheus metrics, over HTTP.
#pragma once

#include <memory>

#include "server/main/log.h"
#include "server/rpc/address.h"
#include "server/rpc/server.h"

namespace belvedere::server {

// All members may be called from any thread.
class Metrics {
 public:
  Metrics();
  ~Metrics();

  void Count(const CallReport& call);

  // Serves /metrics until the result is destroyed, which the server and the log must outlive. If
  // the port of the address is 0, it is set to the one that was bound.
  std::shared_ptr<void> Expose(Address& address, const Server& server, const Log& log);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace belvedere::server
