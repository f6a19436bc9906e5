// The service for one caller in the same process: the methods and handlers of a Server, on the same
// bytes and under the same limits, but with no gRPC server. Starting one takes a dozen threads, and
// several times as long as a small call.
#pragma once

#include <google/protobuf/descriptor.h>
#include <grpcpp/support/status.h>

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "server/options/options.h"

namespace belvedere::server {

// There is nobody to make way for. So its sessions never expire, a call has no limit of time but
// its own, and a stream waits for its reader for ever. Calls run one at a time.
class LocalService {
 public:
  explicit LocalService(Options options);
  ~LocalService();

  // Calls the RPC that takes this type of request, with one serialized message or a stream of them.
  // Hands each response to `receive`, on this thread. If that throws, the call is cancelled.
  // Returns once the work has ended, with the status that a client of a Server would see.
  grpc::Status Call(const google::protobuf::Descriptor& request_type,
                    std::vector<std::string> messages,
                    std::optional<std::chrono::milliseconds> timeout, const std::stop_token& stop,
                    const std::function<void(const std::string&)>& receive);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace belvedere::server
