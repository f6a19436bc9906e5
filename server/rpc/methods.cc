#include "server/rpc/methods.h"

#include <google/protobuf/descriptor.h>
#include <grpcpp/impl/codegen/proto_utils.h>

#include <stdexcept>
#include <utility>

#include "server/codec/request.h"
#include "server/handlers/handlers.h"

namespace belvedere::server {
namespace {

namespace protobuf = google::protobuf;
using MessageTraits = grpc::SerializationTraits<protobuf::Message>;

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
  return {service.method(index)->name(),
          &request,
          index,
          service.method(index)->client_streaming(),
          lane,
          std::move(run)};
}

template <class Request, class Response>
Method Bind(Response (*handler)(Call&, const Request&), Lane lane = Lane::kCompute) {
  return MethodFor(*Request::descriptor(), lane,
                   [handler](Call& call, grpc::ByteBuffer& bytes, const Method::Send&) {
                     Request request;
                     const core::MemoryCharge memory = ParseRequest(bytes, request);
                     return Serialize(handler(call, request));
                   });
}

template <class Request, class Response>
Method Bind(void (*handler)(Call&, const Request&, const handlers::Send<Response>&)) {
  return MethodFor(*Request::descriptor(), Lane::kCompute,
                   [handler](Call& call, grpc::ByteBuffer& bytes, const Method::Send& send) {
                     Request request;
                     const core::MemoryCharge memory = ParseRequest(bytes, request);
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
      Bind(handlers::GetRetryWindow, Lane::kBookkeeping),
      Bind(handlers::Multiply),
      Bind(handlers::Convert),
      Bind(handlers::Calculate),
      Bind(handlers::Evaluate),
      Bind(handlers::ImportTowers),
      Bind(handlers::Present),
      Bind(handlers::Explain),
      Bind(handlers::ComputeInvariants),
      Bind(handlers::Factor),
      Bind(handlers::StreamFactor),
      Bind(handlers::Reduce),
      Bind(handlers::Recombine),
      Bind(handlers::FactorPolynomial),
      Bind(handlers::FindRoots),
      Bind(handlers::FindSplittingField),
      Bind(handlers::EvaluateAtPoints),
      Bind(handlers::FindVanishingPolynomial),
      Bind(handlers::CalculateContact),
      Bind(handlers::DescribeContact),
      Bind(handlers::AnalyzeCurve),
  };
  return methods;
}

}  // namespace belvedere::server
