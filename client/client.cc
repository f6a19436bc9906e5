#include "belvedere/client.h"

#include <google/protobuf/util/time_util.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <random>
#include <string_view>

#include "belvedere/direct_channel.h"
#include "belvedere/v1/service.grpc.pb.h"
#include "parts.h"

namespace belvedere::client {
namespace {

using Stub = v1::BelvedereService::Stub;
using Clock = std::chrono::steady_clock;
using std::chrono::milliseconds;

std::shared_ptr<grpc::Channel> Connect(const std::string& address, const std::optional<Tls>& tls) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  // Left alone, gRPC waits up to two minutes before it tries a server again.
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1000);
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  arguments.SetMaxReceiveMessageSize(-1);
  return grpc::CreateCustomChannel(
      address,
      tls ? grpc::SslCredentials({tls->authority, tls->key, tls->certificate})
          : grpc::InsecureChannelCredentials(),
      arguments);
}

// gRPC aborts on a header that is not printable ASCII.
bool FitsInHeader(std::string_view value, std::size_t longest) {
  return value.size() <= longest &&
         std::ranges::all_of(value, [](char c) { return c > ' ' && c <= '~'; });
}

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

bool IsOutageOrEnd(const grpc::Status& status) {
  const grpc::StatusCode code = status.error_code();
  return code == grpc::UNAVAILABLE || code == grpc::DEADLINE_EXCEEDED || code == grpc::CANCELLED;
}

// With 96 random bits.
std::string NewId() {
  constexpr int kWords = 3;
  constexpr int kBitsPerWord = 32;
  thread_local std::random_device random;
  std::string id;
  for (int i = 0; i < kWords; ++i) {
    const unsigned int word = random();
    for (int shift = 0; shift < kBitsPerWord; shift += 4)
      id += "0123456789abcdef"[word >> shift & 15];
  }
  return id;
}

// Between half of `pause` and all of it, so that clients do not return in step.
void Pause(milliseconds pause, const std::stop_token& stop) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  const milliseconds half = pause / 2;
  std::condition_variable_any().wait_for(
      lock, stop, half + milliseconds(std::random_device()() % half.count()), [] { return false; });
}

std::string_view ParentOf(std::string_view value_name) {
  return value_name.substr(0, value_name.rfind("/values/"));
}

template <class Items>
bool KeepsAny(const Items& items) {
  return std::ranges::any_of(items, [](const auto& item) { return item.has_keep(); });
}

// Hands on each message of a stream, and gives its status.
template <class Response, class Stream>
grpc::Status ReadAll(grpc::ClientContext& context, Stream& stream,
                     const std::function<void(const Response&)>& receive) {
  try {
    for (Response message; stream.Read(&message);) receive(message);
  } catch (...) {
    context.TryCancel();
    static_cast<void>(stream.Finish());
    throw;
  }
  return stream.Finish();
}

// Read also ends at a message that it cannot parse, and results must not go missing in silence.
void CheckComplete(bool complete) {
  if (!complete) Check({grpc::INTERNAL, "the stream of results ended early"});
}

}  // namespace

class Client::State {
 public:
  State(std::shared_ptr<grpc::Channel> channel, ClientOptions options, bool reached)
      : channel_(std::move(channel)),
        stub_(std::in_place, channel_),
        options_(std::move(options)),
        reached_(reached) {
    if (!FitsInHeader(options_.token, 4096)) {
      throw std::invalid_argument(
          "a token is up to 4,096 characters of printable ASCII, without spaces");
    }
  }

  State(std::shared_ptr<DirectChannel> direct, ClientOptions options)
      : direct_(std::move(direct)), options_(std::move(options)), reached_(true) {}

  // A client has either a stub or a direct channel.
  Stub& stub() { return *stub_; }
  bool is_direct() const { return direct_ != nullptr; }

  // One attempt is enough, since no connection can fail. `Part` is the type that the RPC takes.
  template <class Part, class Response, class Request>
  void CallDirectly(const Request& request, const std::function<void(Response&)>& receive,
                    const CallOptions& options) {
    DirectChannel::Request call = {Part::descriptor(), {}, Timeout(options), Stop(options)};
    const auto write = [&](const Part& part) {
      call.messages.push_back(part.SerializeAsString());
      return true;
    };
    if constexpr (requires { WriteParts(request, std::function<bool(const Part&)>()); }) {
      WriteParts(request, std::function<bool(const Part&)>(write));
    } else {
      write(request);
    }
    Check(direct_->Call(std::move(call), [&](const std::string& bytes) {
      Response response;
      if (!response.ParseFromString(bytes)) Check({grpc::INTERNAL, "a response is malformed"});
      receive(response);
    }));
  }

  using Attempt = std::function<grpc::Status(grpc::ClientContext&)>;

  // Makes attempts for as long as the server is unavailable and `repeatable` is true. A request
  // that `changes` something is repeated only if the server says that it would know it for a
  // repeat.
  void Call(std::string_view session, const CallOptions& options, const bool& repeatable,
            const Attempt& attempt, bool changes = false) {
    const std::optional<milliseconds> timeout = Timeout(options);
    const std::stop_token& stop = Stop(options);
    const Clock::time_point start = Clock::now();
    const auto send = [&](const Attempt& rpc) {
      grpc::ClientContext context;
      const std::stop_callback on_stop(stop, [&] { context.TryCancel(); });
      Label(context, session);
      if (timeout) {
        const auto left = *timeout - std::chrono::duration_cast<milliseconds>(Clock::now() - start);
        context.set_deadline(gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC),
                                          gpr_time_from_millis(left.count(), GPR_TIMESPAN)));
      }
      return rpc(context);
    };
    const auto repeat_change = [&](const grpc::Status& last_failure) {
      v1::GetRetryWindowResponse answer;
      grpc::Status asked = send([&](grpc::ClientContext& context) {
        return stub().GetRetryWindow(&context, {}, &answer);
      });
      if (IsOutageOrEnd(asked)) return asked;
      const milliseconds window(
          google::protobuf::util::TimeUtil::DurationToMilliseconds(answer.window()));
      if (!asked.ok() || Clock::now() - start >= window) Check(last_failure);
      return send(attempt);
    };
    std::optional<Clock::time_point> first_failure;
    grpc::Status status;
    for (milliseconds pause(20);; pause = std::min(2 * pause, milliseconds(500))) {
      status = changes && first_failure ? repeat_change(status) : send(attempt);
      const bool unavailable = status.error_code() == grpc::UNAVAILABLE;
      if (!reached_ &&
          (!unavailable || channel_->GetState(false) != GRPC_CHANNEL_TRANSIENT_FAILURE))
        reached_ = true;
      if (unavailable && !first_failure) first_failure = Clock::now();
      if (!unavailable || !repeatable || !reached_ ||
          std::chrono::duration_cast<milliseconds>(Clock::now() - *first_failure) >=
              options_.retry_time) {
        Check(status);
        return;
      }
      Pause(pause, stop);
    }
  }

  // `changes` says whether the request keeps or deletes something.
  template <class Request, class Response>
  Response Unary(grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&, Response*),
                 const Request& request, std::string_view session, const CallOptions& options,
                 bool changes = false) {
    if constexpr (requires { request.request_id(); }) {
      if (changes && request.request_id().empty()) {
        Request identified = request;
        identified.set_request_id(NewId());
        return Unary(method, identified, session, options, changes);
      }
    }
    Response response;
    if (is_direct()) {
      CallDirectly<Request, Response>(
          request, [&](Response& only) { response.Swap(&only); }, options);
      return response;
    }
    const Attempt attempt = [&](grpc::ClientContext& context) {
      return (stub().*method)(&context, request, &response);
    };
    Call(session, options, /*repeatable=*/true, attempt, changes);
    return response;
  }

  template <class Request, class Response>
  using Streaming = std::unique_ptr<grpc::ClientReader<Response>> (Stub::*)(grpc::ClientContext*,
                                                                            const Request&);

  // The result of a call that changes nothing, and streams its progress first.
  template <class Request, class Response>
  auto AwaitResult(Streaming<Request, Response> method, const Request& request,
                   std::string_view session, const OnProgress& on_progress,
                   const CallOptions& options) {
    Response last;
    const auto receive = [&](const Response& event) {
      if (event.has_result()) last = event;
      if (event.has_progress() && on_progress) on_progress(event.progress());
    };
    if (is_direct()) {
      CallDirectly<Request, Response>(request, receive, options);
    } else {
      Call(session, options, /*repeatable=*/true, [&](grpc::ClientContext& context) {
        return ReadAll<Response>(context, *(stub().*method)(&context, request), receive);
      });
    }
    CheckComplete(last.has_result());
    return std::move(*last.mutable_result());
  }

 private:
  std::optional<milliseconds> Timeout(const CallOptions& options) const {
    return options.timeout ? options.timeout : options_.timeout;
  }
  const std::stop_token& Stop(const CallOptions& options) const {
    return options.stop.stop_possible() ? options.stop : options_.stop;
  }

  // No session has a name that does not fit, so the server will refuse the call without the header.
  void Label(grpc::ClientContext& context, std::string_view session) const {
    if (!session.empty() && FitsInHeader(session, 128))
      context.AddMetadata("belvedere-session", std::string(session));
    if (!options_.token.empty()) context.AddMetadata("authorization", "Bearer " + options_.token);
  }

  const std::shared_ptr<grpc::Channel> channel_;
  std::optional<Stub> stub_;
  const std::shared_ptr<DirectChannel> direct_;
  const ClientOptions options_;
  std::atomic<bool> reached_;  // A server that has never answered is not waited for.
};

Client::Client(const std::string& address, const ClientOptions& options)
    : state_(std::make_shared<State>(Connect(address, options.tls), options, false)) {}

Client::Client(const std::shared_ptr<grpc::Channel>& channel, const ClientOptions& options)
    : state_(std::make_shared<State>(channel, options, true)) {}

Client::Client(std::shared_ptr<DirectChannel> channel, const ClientOptions& options)
    : state_(std::make_shared<State>(std::move(channel), options)) {}

v1::CreateSessionResponse Client::CreateSession(const v1::CreateSessionRequest& request,
                                                const CallOptions& options) const {
  if (request.request_id().empty()) {
    // With a name, the session is built on the replica that its calls will be routed to.
    v1::CreateSessionRequest named = request;
    named.set_request_id(NewId());
    if (named.session_id().empty()) named.set_session_id(NewId());
    return CreateSession(named, options);
  }
  const std::string name = request.session_id().empty() ? "" : "sessions/" + request.session_id();
  if (request.session().point_set().coordinates_size() <= 1)
    return state_->Unary(&Stub::CreateSession, request, name, options);
  v1::CreateSessionResponse response;
  const auto receive = [&](v1::UploadSessionResponse& uploaded) {
    response.mutable_session()->Swap(uploaded.mutable_session());
  };
  if (state_->is_direct()) {
    state_->CallDirectly<v1::UploadSessionRequest, v1::UploadSessionResponse>(request, receive,
                                                                              options);
    return response;
  }
  v1::UploadSessionResponse uploaded;
  state_->Call(name, options, /*repeatable=*/true, [&](grpc::ClientContext& context) {
    const auto writer = state_->stub().UploadSession(&context, &uploaded);
    WriteParts(request, [&](const auto& part) { return writer->Write(part); });
    writer->WritesDone();
    return writer->Finish();
  });
  receive(uploaded);
  return response;
}

v1::GetSessionResponse Client::GetSession(const v1::GetSessionRequest& request,
                                          const CallOptions& options) const {
  return state_->Unary(&Stub::GetSession, request, request.name(), options);
}

v1::ListSessionsResponse Client::ListSessions(const v1::ListSessionsRequest& request,
                                              const CallOptions& options) const {
  return state_->Unary(&Stub::ListSessions, request, "", options);
}

v1::DeleteSessionResponse Client::DeleteSession(const v1::DeleteSessionRequest& request,
                                                const CallOptions& options) const {
  return state_->Unary(&Stub::DeleteSession, request, request.name(), options,
                       /*changes=*/true);
}

v1::GetValueResponse Client::GetValue(const v1::GetValueRequest& request,
                                      const CallOptions& options) const {
  return state_->Unary(&Stub::GetValue, request, ParentOf(request.name()), options);
}

v1::ListValuesResponse Client::ListValues(const v1::ListValuesRequest& request,
                                          const CallOptions& options) const {
  return state_->Unary(&Stub::ListValues, request, request.parent(), options);
}

v1::DeleteValueResponse Client::DeleteValue(const v1::DeleteValueRequest& request,
                                            const CallOptions& options) const {
  return state_->Unary(&Stub::DeleteValue, request, ParentOf(request.name()), options,
                       /*changes=*/true);
}

v1::MultiplyResponse Client::Multiply(const v1::MultiplyRequest& request,
                                      const CallOptions& options) const {
  return state_->Unary(&Stub::Multiply, request, request.session(), options,
                       KeepsAny(request.products()));
}

v1::ConvertResponse Client::Convert(const v1::ConvertRequest& request,
                                    const CallOptions& options) const {
  return state_->Unary(&Stub::Convert, request, request.session(), options,
                       KeepsAny(request.conversions()));
}

v1::CalculateResponse Client::Calculate(const v1::CalculateRequest& request,
                                        const CallOptions& options) const {
  return state_->Unary(&Stub::Calculate, request, request.session(), options,
                       KeepsAny(request.calculations()));
}

v1::ImportTowersResponse Client::ImportTowers(const v1::ImportTowersRequest& request,
                                              const CallOptions& options) const {
  return state_->Unary(&Stub::ImportTowers, request, "", options);
}

v1::PresentResponse Client::Present(const v1::PresentRequest& request,
                                    const CallOptions& options) const {
  return state_->Unary(&Stub::Present, request, request.session(), options);
}

v1::ExplainResponse Client::Explain(const v1::ExplainRequest& request,
                                    const CallOptions& options) const {
  return state_->Unary(&Stub::Explain, request, request.session(), options);
}

v1::ComputeInvariantsResponse Client::ComputeInvariants(const v1::ComputeInvariantsRequest& request,
                                                        const CallOptions& options) const {
  return state_->Unary(&Stub::ComputeInvariants, request, request.session(), options);
}

v1::FactorResponse Client::Factor(const v1::FactorRequest& request,
                                  const CallOptions& options) const {
  return state_->Unary(&Stub::Factor, request, request.session(), options);
}

v1::FactorResponse Client::StreamFactor(const v1::FactorRequest& request,
                                        const OnProgress& on_progress,
                                        const CallOptions& options) const {
  v1::StreamFactorRequest wrapped;
  *wrapped.mutable_request() = request;
  try {
    return state_->AwaitResult(&Stub::StreamFactor, wrapped, request.session(), on_progress,
                               options);
  } catch (const CallError& failure) {
    if (failure.code() != grpc::UNIMPLEMENTED) throw;
  }
  return Factor(request, options);
}

v1::ReduceResponse Client::Reduce(const v1::ReduceRequest& request,
                                  const CallOptions& options) const {
  return state_->Unary(&Stub::Reduce, request, request.session(), options);
}

v1::RecombineResponse Client::Recombine(const v1::RecombineRequest& request,
                                        const CallOptions& options) const {
  return state_->Unary(&Stub::Recombine, request, request.session(), options,
                       KeepsAny(request.recombinations()));
}

v1::PolynomialFactors Client::FactorPolynomial(const v1::FactorPolynomialRequest& request,
                                               const OnProgress& on_progress,
                                               const CallOptions& options) const {
  return state_->AwaitResult(&Stub::FactorPolynomial, request, request.session(), on_progress,
                             options);
}

v1::PolynomialRoots Client::FindRoots(const v1::FindRootsRequest& request,
                                      const OnProgress& on_progress,
                                      const CallOptions& options) const {
  return state_->AwaitResult(&Stub::FindRoots, request, request.session(), on_progress, options);
}

v1::SplittingField Client::FindSplittingField(const v1::FindSplittingFieldRequest& request,
                                              const OnProgress& on_progress,
                                              const CallOptions& options) const {
  return state_->AwaitResult(&Stub::FindSplittingField, request, request.session(), on_progress,
                             options);
}

void Client::Evaluate(const v1::EvaluateRequest& request,
                      const std::function<void(const v1::EvaluateResponse&)>& receive,
                      const CallOptions& options) const {
  if (state_->is_direct()) {
    return state_->CallDirectly<v1::EvaluateRequest, v1::EvaluateResponse>(request, receive,
                                                                           options);
  }
  bool repeatable = true;
  bool complete = false;
  state_->Call(request.session(), options, repeatable, [&](grpc::ClientContext& context) {
    return ReadAll<v1::EvaluateResponse>(context, *state_->stub().Evaluate(&context, request),
                                         [&](const auto& event) {
                                           complete = event.has_statistics();
                                           repeatable = repeatable && event.has_progress();
                                           receive(event);
                                         });
  });
  CheckComplete(complete);
}

void Client::EvaluateAtPoints(
    const v1::EvaluateAtPointsRequest& request,
    const std::function<void(const v1::EvaluateAtPointsResponse&)>& receive,
    const CallOptions& options) const {
  if (state_->is_direct()) {
    return state_->CallDirectly<v1::EvaluateAtPointsRequest, v1::EvaluateAtPointsResponse>(
        request, receive, options);
  }
  bool repeatable = true;
  bool complete = false;
  state_->Call(request.session(), options, repeatable, [&](grpc::ClientContext& context) {
    const auto stream = state_->stub().EvaluateAtPoints(&context);
    WriteParts(request, [&](const auto& part) { return stream->Write(part); });
    stream->WritesDone();
    return ReadAll<v1::EvaluateAtPointsResponse>(context, *stream, [&](const auto& run) {
      complete = run.last();
      repeatable = false;
      receive(run);
    });
  });
  CheckComplete(complete);
}

v1::FindVanishingPolynomialResponse Client::FindVanishingPolynomial(
    const v1::FindVanishingPolynomialRequest& request, const CallOptions& options) const {
  return state_->Unary(&Stub::FindVanishingPolynomial, request, request.session(), options);
}

v1::CalculateContactResponse Client::CalculateContact(const v1::CalculateContactRequest& request,
                                                      const CallOptions& options) const {
  return state_->Unary(&Stub::CalculateContact, request, request.session(), options);
}

v1::DescribeContactResponse Client::DescribeContact(const v1::DescribeContactRequest& request,
                                                    const CallOptions& options) const {
  return state_->Unary(&Stub::DescribeContact, request, request.session(), options);
}

v1::AnalyzeCurveResponse Client::AnalyzeCurve(const v1::AnalyzeCurveRequest& request,
                                              const CallOptions& options) const {
  return state_->Unary(&Stub::AnalyzeCurve, request, "", options);
}

}  // namespace belvedere::client
