#include "server/health.h"

namespace belvedere::server {
namespace {

namespace health = grpc::health::v1;

// Owns itself.
class HealthCheck {
 public:
  HealthCheck(Transport& transport, HealthService& service)
      : transport_(transport), service_(service) {
    ++transport.rpcs;
    service.RequestCheck(&context_, &request_, &responder_, transport.queue.get(),
                         transport.queue.get(), &arrived_);
  }

 private:
  void Answer() {
    AnswerHealthChecks(transport_, service_);
    const bool known = request_.service().empty() ||
                       request_.service() == v1::BelvedereService::service_full_name();
    health::HealthCheckResponse response;
    response.set_status(health::HealthCheckResponse::SERVING);
    responder_.Finish(response,
                      known ? grpc::Status::OK : grpc::Status(grpc::NOT_FOUND, "no such service"),
                      &finished_);
  }

  Transport& transport_;
  HealthService& service_;
  grpc::ServerContext context_;
  health::HealthCheckRequest request_;
  grpc::ServerAsyncResponseWriter<health::HealthCheckResponse> responder_{&context_};
  Completion arrived_ = [this](bool ok) { ok ? Answer() : transport_.Retire(this); };
  Completion finished_ = [this](bool) { transport_.Retire(this); };
};

}  // namespace

void AnswerHealthChecks(Transport& transport, HealthService& service) {
  new HealthCheck(transport, service);
}

}  // namespace belvedere::server
