// A way for a Client to reach a service in its own process, with the same messages but no gRPC.
// This header is not installed.
#pragma once

#include <google/protobuf/descriptor.h>
#include <grpcpp/support/status.h>

#include <chrono>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

namespace belvedere::client {

class DirectChannel {
 public:
  struct Request {
    const google::protobuf::Descriptor* type;  // It names the RPC, since each has its own.
    std::vector<std::string> messages;         // Serialized. Only a stream has more than one.
    std::optional<std::chrono::milliseconds> timeout;
    std::stop_token stop;
  };

  virtual ~DirectChannel() = default;

  // Hands each serialized response to `receive`, on this thread, and gives the status that gRPC
  // would. If `receive` throws, the call is cancelled.
  virtual grpc::Status Call(Request request,
                            const std::function<void(const std::string&)>& receive) = 0;
};

}  // namespace belvedere::client
