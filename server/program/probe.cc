#include "server/program/probe.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>

#include <chrono>

#include "cli/failure.h"
#include "grpc/health/v1/health.grpc.pb.h"

namespace belvedere::server {
namespace {

bool SaysServing(const Address& address) {
  namespace health = grpc::health::v1;
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  health::Health::Stub stub(
      grpc::CreateCustomChannel(address.ToString(), grpc::InsecureChannelCredentials(), arguments));
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + std::chrono::seconds(5));
  health::HealthCheckResponse response;
  return stub.Check(&context, {}, &response).ok() &&
         response.status() == health::HealthCheckResponse::SERVING;
}

}  // namespace

void Probe(Address address, bool speaks_tls) {
  if (address.host == "0.0.0.0") address.host = "127.0.0.1";
  if (address.host == "::") address.host = "::1";
  if (speaks_tls ? address.Accepts() : SaysServing(address)) return;
  throw cli::Failure(cli::ExitStatus::kRefused, "nothing is serving on " + address.ToString());
}

}  // namespace belvedere::server
