#include "server/main/probe.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>
#include <openssl/ssl.h>

#include <array>
#include <chrono>
#include <csignal>
#include <memory>

#include "client/cli/failure.h"
#include "grpc/health/v1/health.grpc.pb.h"

namespace belvedere::server {
namespace {

constexpr std::chrono::seconds kPatience(5);

// The system completes a connection even for a server that is stuck, so the proof of life is the
// server's side of a handshake. Its certificate comes before any demand for ours. Nothing secret is
// sent, so the certificate is not checked.
bool ShowsCertificate(const Address& address) {
  std::signal(SIGPIPE, SIG_IGN);
  const FileHandle socket = address.Connect(kPatience);
  const std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)> settings(SSL_CTX_new(TLS_client_method()),
                                                                   SSL_CTX_free);
  if (!socket || !settings) return false;
  const std::unique_ptr<SSL, decltype(&SSL_free)> tls(SSL_new(settings.get()), SSL_free);
  if (!tls || SSL_set_fd(tls.get(), socket.number()) != 1) return false;
  constexpr std::array<unsigned char, 3> kHttp2 = {2, 'h', '2'};
  SSL_set_alpn_protos(tls.get(), kHttp2.data(), kHttp2.size());
  SSL_connect(tls.get());
  return SSL_get0_peer_certificate(tls.get()) != nullptr;
}

bool SaysServing(const Address& address) {
  namespace health = grpc::health::v1;
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  health::Health::Stub stub(
      grpc::CreateCustomChannel(address.ToString(), grpc::InsecureChannelCredentials(), arguments));
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + kPatience);
  health::HealthCheckResponse response;
  return stub.Check(&context, {}, &response).ok() &&
         response.status() == health::HealthCheckResponse::SERVING;
}

}  // namespace

void Probe(Address address, bool speaks_tls) {
  if (address.host == "0.0.0.0") address.host = "127.0.0.1";
  if (address.host == "::") address.host = "::1";
  if (speaks_tls ? ShowsCertificate(address) : SaysServing(address)) return;
  throw cli::Failure(cli::ExitStatus::kRefused, "nothing is serving on " + address.ToString());
}

}  // namespace belvedere::server
