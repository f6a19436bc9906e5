#include "server/rpc/health.h"

#include "server/codec/request.h"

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
  // Anyone may ask, so a request is parsed only if it is this short.
  static constexpr std::size_t kLongestRequest = 256;

  bool AsksAboutThisServer() try {
    if (request_.Length() > kLongestRequest) return false;
    health::HealthCheckRequest request;
    const core::MemoryCharge memory = ParseRequest(request_, request);
    return request.service().empty() ||
           request.service() == v1::BelvedereService::service_full_name();
  } catch (const Refusal&) {
    return false;
  }

  void Answer() {
    AnswerHealthChecks(transport_, service_);
    if (!AsksAboutThisServer()) {
      responder_.FinishWithError({grpc::NOT_FOUND, "no such service"}, &finished_);
      return;
    }
    health::HealthCheckResponse response;
    response.set_status(health::HealthCheckResponse::SERVING);
    grpc::Slice bytes(response.SerializeAsString());
    responder_.Finish({&bytes, 1}, grpc::Status::OK, &finished_);
  }

  Transport& transport_;
  HealthService& service_;
  grpc::ServerContext context_;
  grpc::ByteBuffer request_;
  grpc::ServerAsyncResponseWriter<grpc::ByteBuffer> responder_{&context_};
  Completion arrived_ = [this](bool ok) { ok ? Answer() : transport_.Retire(this); };
  Completion finished_ = [this](bool) { transport_.Retire(this); };
};

}  // namespace

void AnswerHealthChecks(Transport& transport, HealthService& service) {
  new HealthCheck(transport, service);
}

}  // namespace belvedere::server
