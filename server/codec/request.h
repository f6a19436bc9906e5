// Turns the bytes of a request into a message, within the call's memory.
//
// A field can take two bytes on the wire and sixty times that once it is parsed. So the bytes are
// first walked without building anything, to learn what the message will take. The same walk
// refuses strings that are not UTF-8, about which protobuf would write to standard error.
#pragma once

#include <google/protobuf/message.h>
#include <grpcpp/support/byte_buffer.h>

#include "core/base/ledger.h"

namespace belvedere::server {

// Uses up `bytes`. The result stands for the memory of `request` in the current Scope. Throws a
// Refusal if the bytes are no such message, or if it would pass Limits::max_memory.
[[nodiscard]] core::MemoryCharge ParseRequest(grpc::ByteBuffer& bytes,
                                              google::protobuf::Message& request);

}  // namespace belvedere::server
