#include "server/methods.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>
#include <grpcpp/impl/codegen/proto_utils.h>
#include <grpcpp/support/proto_buffer_reader.h>

#include <cstdint>
#include <string>

#include "server/handlers.h"

namespace belvedere::server {
namespace {

namespace protobuf = google::protobuf;
using MessageTraits = grpc::SerializationTraits<protobuf::Message>;

// At most this much memory for each field of a parsed message, beside its content.
constexpr std::uint64_t kBytesPerField = 128;

Refusal Malformed(const protobuf::Descriptor& type) {
  return Refusal::Invalid("the request has a malformed " + type.full_name());
}

std::uint64_t CountFields(protobuf::io::CodedInputStream& in, const protobuf::Descriptor& type) {
  using Wire = protobuf::internal::WireFormatLite;
  std::uint64_t count = 0;
  for (std::uint32_t tag = in.ReadTag(); tag != 0; tag = in.ReadTag(), ++count) {
    const protobuf::FieldDescriptor* field = type.FindFieldByNumber(Wire::GetTagFieldNumber(tag));
    const Wire::WireType wire_type = Wire::GetTagWireType(tag);
    if (field == nullptr || field->message_type() == nullptr ||
        wire_type != Wire::WIRETYPE_LENGTH_DELIMITED) {
      if (wire_type == Wire::WIRETYPE_START_GROUP || !Wire::SkipField(&in, tag))
        throw Malformed(type);
      continue;
    }
    if (!in.IncrementRecursionDepth()) throw Malformed(type);
    int length = 0;
    const int left = in.BytesUntilLimit();
    if (!in.ReadVarintSizeAsInt(&length) || length >= left) throw Malformed(type);
    const auto outer = in.PushLimit(length);
    count += CountFields(in, *field->message_type());
    if (!in.DecrementRecursionDepthAndPopLimit(outer)) throw Malformed(type);
  }
  return count;
}

void ParseRequest(const Call& call, grpc::ByteBuffer& bytes, protobuf::Message& request) {
  const protobuf::Descriptor& type = *request.GetDescriptor();
  // A field can take two bytes, so a request could grow sixtyfold as it is parsed.
  const std::uint64_t limit = call.options().limits.max_memory;
  if (const std::uint64_t size = bytes.Length(); size * kBytesPerField / 2 > limit) {
    grpc::ProtoBufferReader reader(&bytes);
    protobuf::io::CodedInputStream in(&reader);
    in.PushLimit(static_cast<int>(size));
    if (size + CountFields(in, type) * kBytesPerField > limit) {
      throw Refusal::Limit("the size of the parsed request in bytes", "max_memory", limit);
    }
  }
  if (!MessageTraits::Deserialize(&bytes, &request).ok()) throw Malformed(type);
}

grpc::ByteBuffer Serialize(const protobuf::Message& response) {
  grpc::ByteBuffer bytes;
  bool owned = false;
  if (const grpc::Status status = MessageTraits::Serialize(response, &bytes, &owned);
      !status.ok()) {
    throw std::runtime_error(status.error_message());
  }
  return bytes;
}

// The RPC is the one that takes this type of request.
Method MethodFor(const protobuf::Descriptor& request, Lane lane, decltype(Method::run) run) {
  const protobuf::ServiceDescriptor& service = *request.file()->service(0);
  int index = 0;
  while (service.method(index)->input_type() != &request) ++index;
  return {service.method(index)->name(), index, service.method(index)->client_streaming(), lane,
          std::move(run)};
}

template <class Request, class Response>
Method Bind(Response (*handler)(Call&, const Request&), Lane lane = Lane::kCompute) {
  return MethodFor(*Request::descriptor(), lane,
                   [handler](Call& call, grpc::ByteBuffer& bytes, const Method::Send&) {
                     Request request;
                     ParseRequest(call, bytes, request);
                     return Serialize(handler(call, request));
                   });
}

template <class Request, class Response>
Method Bind(void (*handler)(Call&, const Request&, const handlers::Send<Response>&)) {
  return MethodFor(*Request::descriptor(), Lane::kCompute,
                   [handler](Call& call, grpc::ByteBuffer& bytes, const Method::Send& send) {
                     Request request;
                     ParseRequest(call, bytes, request);
                     handler(call, request,
                             [&](const Response& response) { send(Serialize(response)); });
                     return grpc::ByteBuffer();
                   });
}

}  // namespace

const std::vector<Method>& Methods() {
  static const std::vector<Method> methods = {
      Bind(handlers::CreateSession),
      Bind(handlers::UploadSession),
      Bind(handlers::GetSession),
      Bind(handlers::ListSessions, Lane::kBookkeeping),
      Bind(handlers::DeleteSession, Lane::kBookkeeping),
      Bind(handlers::GetValue),
      Bind(handlers::ListValues, Lane::kBookkeeping),
      Bind(handlers::DeleteValue, Lane::kBookkeeping),
      Bind(handlers::Multiply),
      Bind(handlers::Convert),
      Bind(handlers::Calculate),
      Bind(handlers::Evaluate),
      Bind(handlers::ImportTowers),
      Bind(handlers::Present),
      Bind(handlers::Explain),
      Bind(handlers::ComputeInvariants),
      Bind(handlers::Factor),
      Bind(handlers::Reduce),
      Bind(handlers::Recombine),
      Bind(handlers::EvaluateAtPoints),
      Bind(handlers::FindVanishingPolynomial),
      Bind(handlers::CalculateContact),
      Bind(handlers::DescribeContact),
      Bind(handlers::AnalyzeCurve),
  };
  return methods;
}

}  // namespace belvedere::server
