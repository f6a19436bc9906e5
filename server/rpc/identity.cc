#include "server/rpc/identity.h"

#include <absl/strings/match.h>
#include <grpc/grpc_security_constants.h>
#include <openssl/crypto.h>

#include <string_view>

#include "server/codec/errors.h"
#include "server/codec/records.h"

namespace belvedere::server {
namespace {

std::string ByCertificate(const grpc::ServerContext& context) {
  for (const char* property : {GRPC_X509_CN_PROPERTY_NAME, GRPC_X509_SAN_PROPERTY_NAME}) {
    for (const grpc::string_ref& name : context.auth_context()->FindPropertyValues(property)) {
      if (!name.empty()) return {name.data(), name.size()};
    }
  }
  throw Refusal(v1::REASON_UNAUTHENTICATED, "the client's certificate names nobody");
}

}  // namespace

Authenticator::Authenticator(const Security& security)
    : has_client_certificates_(!security.client_authority.empty()), digests_(security.tokens) {
  for (Token& token : digests_) token.secret = Digest(token.secret);
}

std::string Authenticator::Identify(const grpc::ServerContext& context) const {
  if (!digests_.empty()) return ByToken(context);
  return has_client_certificates_ ? ByCertificate(context) : "";
}

// Digests have one length, and each is compared in full, so the time tells nothing of any token.
std::string Authenticator::ByToken(const grpc::ServerContext& context) const {
  constexpr absl::string_view kScheme = "bearer ";
  const auto header = context.client_metadata().find("authorization");
  if (header == context.client_metadata().end() ||
      !absl::StartsWithIgnoreCase({header->second.data(), header->second.size()}, kScheme)) {
    throw Refusal(v1::REASON_UNAUTHENTICATED, "this server needs a bearer token");
  }
  const std::string digest =
      Digest(std::string_view(header->second.data(), header->second.size()).substr(kScheme.size()));
  const Token* match = nullptr;
  for (const Token& token : digests_) {
    match = CRYPTO_memcmp(token.secret.data(), digest.data(), digest.size()) == 0 ? &token : match;
  }
  if (match == nullptr)
    throw Refusal(v1::REASON_UNAUTHENTICATED, "this server does not know the token");
  return match->identity;
}

}  // namespace belvedere::server
