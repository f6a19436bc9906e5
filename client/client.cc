#include "belvedere/client.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <string_view>

#include "belvedere/v1/service.grpc.pb.h"

namespace belvedere::client {
namespace {

using Stub = v1::BelvedereService::Stub;

std::shared_ptr<grpc::Channel> Connect(const std::string& address) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetMaxReceiveMessageSize(-1);
  return grpc::CreateCustomChannel(address, grpc::InsecureChannelCredentials(), arguments);
}

// gRPC aborts on a header that is not printable ASCII. No session has such a name, or a long one,
// so it goes without the header, and the server refuses it.
bool FitsInHeader(std::string_view value) {
  return !value.empty() && value.size() <= 128 &&
         std::ranges::all_of(value, [](char c) { return c > ' ' && c <= '~'; });
}

// The settings of one call, for as long as it runs.
class Call {
 public:
  Call(std::string_view session, const CallOptions& options)
      : on_stop_(options.stop, [this] { context_.TryCancel(); }) {
    if (FitsInHeader(session)) context_.AddMetadata("belvedere-session", std::string(session));
    if (options.timeout) {
      context_.set_deadline(
          gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC),
                       gpr_time_from_millis(options.timeout->count(), GPR_TIMESPAN)));
    }
  }

  grpc::ClientContext* context() { return &context_; }

 private:
  grpc::ClientContext context_;
  std::stop_callback<std::function<void()>> on_stop_;
};

void Check(const grpc::Status& status) {
  if (status.ok()) return;
  v1::Error error;
  if (v1::Status details; details.ParseFromString(status.error_details())) {
    for (const google::protobuf::Any& detail : details.details()) {
      if (detail.UnpackTo(&error)) break;
    }
  }
  if (error.message().empty()) error.set_message(status.error_message());
  throw CallError(status.error_code(), std::move(error));
}

template <class Request, class Response>
Response Unary(Stub& stub,
               grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&, Response*),
               const Request& request, std::string_view session, const CallOptions& options) {
  Call call(session, options);
  Response response;
  Check((stub.*method)(call.context(), request, &response));
  return response;
}

std::string NameOf(const v1::CreateSessionRequest& request) {
  return request.session_id().empty() ? "" : "sessions/" + request.session_id();
}

std::string_view ParentOf(std::string_view value_name) {
  return value_name.substr(0, value_name.rfind("/values/"));
}

}  // namespace

struct Client::State {
  explicit State(const std::shared_ptr<grpc::Channel>& channel) : stub(channel) {}
  Stub stub;
};

Client::Client(const std::string& address) : Client(Connect(address)) {}

Client::Client(const std::shared_ptr<grpc::Channel>& channel)
    : state_(std::make_shared<State>(channel)) {}

v1::CreateSessionResponse Client::CreateSession(const v1::CreateSessionRequest& request,
                                                const CallOptions& options) const {
  return Unary(state_->stub, &Stub::CreateSession, request, NameOf(request), options);
}

v1::GetSessionResponse Client::GetSession(const v1::GetSessionRequest& request,
                                          const CallOptions& options) const {
  return Unary(state_->stub, &Stub::GetSession, request, request.name(), options);
}

v1::ListSessionsResponse Client::ListSessions(const v1::ListSessionsRequest& request,
                                              const CallOptions& options) const {
  return Unary(state_->stub, &Stub::ListSessions, request, "", options);
}

v1::DeleteSessionResponse Client::DeleteSession(const v1::DeleteSessionRequest& request,
                                                const CallOptions& options) const {
  return Unary(state_->stub, &Stub::DeleteSession, request, request.name(), options);
}

v1::GetValueResponse Client::GetValue(const v1::GetValueRequest& request,
                                      const CallOptions& options) const {
  return Unary(state_->stub, &Stub::GetValue, request, ParentOf(request.name()), options);
}

v1::ListValuesResponse Client::ListValues(const v1::ListValuesRequest& request,
                                          const CallOptions& options) const {
  return Unary(state_->stub, &Stub::ListValues, request, request.parent(), options);
}

v1::DeleteValueResponse Client::DeleteValue(const v1::DeleteValueRequest& request,
                                            const CallOptions& options) const {
  return Unary(state_->stub, &Stub::DeleteValue, request, ParentOf(request.name()), options);
}

v1::MultiplyResponse Client::Multiply(const v1::MultiplyRequest& request,
                                      const CallOptions& options) const {
  return Unary(state_->stub, &Stub::Multiply, request, request.session(), options);
}

v1::ConvertResponse Client::Convert(const v1::ConvertRequest& request,
                                    const CallOptions& options) const {
  return Unary(state_->stub, &Stub::Convert, request, request.session(), options);
}

v1::CalculateResponse Client::Calculate(const v1::CalculateRequest& request,
                                        const CallOptions& options) const {
  return Unary(state_->stub, &Stub::Calculate, request, request.session(), options);
}

v1::PresentResponse Client::Present(const v1::PresentRequest& request,
                                    const CallOptions& options) const {
  return Unary(state_->stub, &Stub::Present, request, request.session(), options);
}

v1::ExplainResponse Client::Explain(const v1::ExplainRequest& request,
                                    const CallOptions& options) const {
  return Unary(state_->stub, &Stub::Explain, request, request.session(), options);
}

v1::ComputeInvariantsResponse Client::ComputeInvariants(const v1::ComputeInvariantsRequest& request,
                                                        const CallOptions& options) const {
  return Unary(state_->stub, &Stub::ComputeInvariants, request, request.session(), options);
}

v1::FactorResponse Client::Factor(const v1::FactorRequest& request,
                                  const CallOptions& options) const {
  return Unary(state_->stub, &Stub::Factor, request, request.session(), options);
}

v1::ReduceResponse Client::Reduce(const v1::ReduceRequest& request,
                                  const CallOptions& options) const {
  return Unary(state_->stub, &Stub::Reduce, request, request.session(), options);
}

v1::RecombineResponse Client::Recombine(const v1::RecombineRequest& request,
                                        const CallOptions& options) const {
  return Unary(state_->stub, &Stub::Recombine, request, request.session(), options);
}

void Client::Evaluate(const v1::EvaluateRequest& request,
                      const std::function<void(const v1::EvaluateResponse&)>& receive,
                      const CallOptions& options) const {
  Call call(request.session(), options);
  const auto reader = state_->stub.Evaluate(call.context(), request);
  bool complete = false;
  try {
    for (v1::EvaluateResponse event; reader->Read(&event);) {
      complete = event.has_statistics();
      receive(event);
    }
  } catch (...) {
    call.context()->TryCancel();
    static_cast<void>(reader->Finish());
    throw;
  }
  Check(reader->Finish());
  // Read also ends at a message that it cannot parse, and cases must not go missing in silence.
  if (!complete) Check({grpc::INTERNAL, "the stream of cases ended early"});
}

}  // namespace belvedere::client
