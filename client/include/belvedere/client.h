// A client of belvedere-server. The messages are described in belvedere/v1/*.proto.
#pragma once

#include <grpcpp/support/status_code_enum.h>

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <utility>

#include "belvedere/v1/error.pb.h"
#include "belvedere/v1/service.pb.h"

namespace grpc {
class Channel;
}  // namespace grpc

namespace belvedere::client {

class DirectChannel;  // Internal.

// A call that failed.
class CallError : public std::runtime_error {
 public:
  CallError(grpc::StatusCode code, v1::Error error)
      : std::runtime_error(error.message()), code_(code), error_(std::move(error)) {}

  grpc::StatusCode code() const { return code_; }
  // If the failure is gRPC's own, such as a lost connection, this has a message and no reason.
  const v1::Error& error() const { return error_; }

 private:
  grpc::StatusCode code_;
  v1::Error error_;
};

// In PEM.
struct Tls {
  std::string authority = {};  // Whom to trust; if empty, the system's authorities.
  // For a server that asks for a client certificate.
  std::string certificate = {};
  std::string key = {};
};

struct ClientOptions {
  std::optional<Tls> tls = std::nullopt;
  // A bearer token, if not empty. Without TLS, anyone on the way can read it.
  std::string token = {};
  // For calls that have none of their own.
  std::optional<std::chrono::milliseconds> timeout = std::nullopt;
  // A call that fails with UNAVAILABLE is tried again for this long, unless it has delivered a
  // result. One that keeps or deletes something is given a request_id, and is repeated only within
  // the server's retry window, so it takes effect once. A server that has never been reached is not
  // waited for.
  std::chrono::milliseconds retry_time = std::chrono::seconds(10);
  // For calls that have no token of their own that can be stopped.
  std::stop_token stop = {};
};

struct CallOptions {
  // For all attempts together.
  std::optional<std::chrono::milliseconds> timeout = std::nullopt;
  // A request to stop cancels the call, and with it the computation.
  std::stop_token stop = {};
};

// Is told how far a call has come, on the caller's thread. If it throws, the call is cancelled.
using OnProgress = std::function<void(const v1::Progress&)>;

// Each call blocks, and throws CallError if it fails. A Client may be used from any number of
// threads, and its copies share one connection.
class Client {
 public:
  // Connects to HOST:PORT at the first call: never through an http_proxy, and with no limit on the
  // size of a response. Throws std::invalid_argument for a token that no header can hold.
  explicit Client(const std::string& address, const ClientOptions& options = {});
  // For a channel with other settings. It has its own credentials, so options.tls is not used.
  explicit Client(const std::shared_ptr<grpc::Channel>& channel, const ClientOptions& options = {});
  // For the belvedere command, which has the service in its own process.
  Client(std::shared_ptr<DirectChannel> channel, const ClientOptions& options);

  // A request without a request_id is given one, and a session_id too if it has none. Several runs
  // of points are uploaded, each as a message.
  v1::CreateSessionResponse CreateSession(const v1::CreateSessionRequest& request,
                                          const CallOptions& options = {}) const;
  v1::GetSessionResponse GetSession(const v1::GetSessionRequest& request,
                                    const CallOptions& options = {}) const;
  v1::ListSessionsResponse ListSessions(const v1::ListSessionsRequest& request,
                                        const CallOptions& options = {}) const;
  v1::DeleteSessionResponse DeleteSession(const v1::DeleteSessionRequest& request,
                                          const CallOptions& options = {}) const;

  v1::GetValueResponse GetValue(const v1::GetValueRequest& request,
                                const CallOptions& options = {}) const;
  v1::ListValuesResponse ListValues(const v1::ListValuesRequest& request,
                                    const CallOptions& options = {}) const;
  v1::DeleteValueResponse DeleteValue(const v1::DeleteValueRequest& request,
                                      const CallOptions& options = {}) const;

  v1::MultiplyResponse Multiply(const v1::MultiplyRequest& request,
                                const CallOptions& options = {}) const;
  v1::ConvertResponse Convert(const v1::ConvertRequest& request,
                              const CallOptions& options = {}) const;
  v1::CalculateResponse Calculate(const v1::CalculateRequest& request,
                                  const CallOptions& options = {}) const;
  // Hands each message to `receive`, on this thread. If that throws, the call is cancelled.
  void Evaluate(const v1::EvaluateRequest& request,
                const std::function<void(const v1::EvaluateResponse&)>& receive,
                const CallOptions& options = {}) const;

  v1::ImportTowersResponse ImportTowers(const v1::ImportTowersRequest& request,
                                        const CallOptions& options = {}) const;
  v1::PresentResponse Present(const v1::PresentRequest& request,
                              const CallOptions& options = {}) const;
  v1::ExplainResponse Explain(const v1::ExplainRequest& request,
                              const CallOptions& options = {}) const;

  v1::ComputeInvariantsResponse ComputeInvariants(const v1::ComputeInvariantsRequest& request,
                                                  const CallOptions& options = {}) const;
  v1::FactorResponse Factor(const v1::FactorRequest& request,
                            const CallOptions& options = {}) const;
  // The same, with reports of progress unless the server is too old to send them.
  v1::FactorResponse StreamFactor(const v1::FactorRequest& request, const OnProgress& on_progress,
                                  const CallOptions& options = {}) const;
  v1::ReduceResponse Reduce(const v1::ReduceRequest& request,
                            const CallOptions& options = {}) const;
  v1::RecombineResponse Recombine(const v1::RecombineRequest& request,
                                  const CallOptions& options = {}) const;

  // Each gives the result at the end of its stream.
  v1::PolynomialFactors FactorPolynomial(const v1::FactorPolynomialRequest& request,
                                         const OnProgress& on_progress = nullptr,
                                         const CallOptions& options = {}) const;
  v1::PolynomialRoots FindRoots(const v1::FindRootsRequest& request,
                                const OnProgress& on_progress = nullptr,
                                const CallOptions& options = {}) const;
  v1::SplittingField FindSplittingField(const v1::FindSplittingFieldRequest& request,
                                        const OnProgress& on_progress = nullptr,
                                        const CallOptions& options = {}) const;

  // Sends each run and each piece of text as a message of its own, and hands each run of values to
  // `receive`, as Evaluate does.
  void EvaluateAtPoints(const v1::EvaluateAtPointsRequest& request,
                        const std::function<void(const v1::EvaluateAtPointsResponse&)>& receive,
                        const CallOptions& options = {}) const;
  v1::FindVanishingPolynomialResponse FindVanishingPolynomial(
      const v1::FindVanishingPolynomialRequest& request, const CallOptions& options = {}) const;

  v1::CalculateContactResponse CalculateContact(const v1::CalculateContactRequest& request,
                                                const CallOptions& options = {}) const;
  v1::DescribeContactResponse DescribeContact(const v1::DescribeContactRequest& request,
                                              const CallOptions& options = {}) const;
  v1::AnalyzeCurveResponse AnalyzeCurve(const v1::AnalyzeCurveRequest& request,
                                        const CallOptions& options = {}) const;

 private:
  class State;
  std::shared_ptr<State> state_;
};

}  // namespace belvedere::client
