// The RPCs of the service, each as a function from bytes to bytes.
#pragma once

#include <google/protobuf/descriptor.h>
#include <grpcpp/support/byte_buffer.h>

#include <functional>
#include <string_view>
#include <vector>

#include "server/handlers/call.h"
#include "server/rpc/dispatcher.h"

namespace belvedere::server {

struct Method {
  // Sends one message of a stream, or throws if the client has gone.
  using Send = std::function<void(const grpc::ByteBuffer&)>;

  std::string_view name;
  const google::protobuf::Descriptor* request_type;
  int index;       // In the service's definition.
  bool has_parts;  // Whether the client streams. The request is then its messages, end to end.
  Lane lane;
  // Uses up the request. Gives the response, which is not valid if there was a stream instead.
  std::function<grpc::ByteBuffer(Call& call, grpc::ByteBuffer& request, const Send& send)> run;
};

// One for each RPC of proto/belvedere/v1/service.proto.
const std::vector<Method>& Methods();

}  // namespace belvedere::server
