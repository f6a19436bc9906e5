// Who is calling.
#pragma once

#include <grpcpp/server_context.h>

#include <string>
#include <vector>

#include "server/options/options.h"

namespace belvedere::server {

class Authenticator {
 public:
  explicit Authenticator(const Security& security);

  // The name that goes with the call's token, if the server has tokens; or else that of its client
  // certificate, if the server asks for one; or else empty. Throws a Refusal if there is none.
  std::string Identify(const grpc::ServerContext& context) const;

 private:
  std::string ByToken(const grpc::ServerContext& context) const;

  bool has_client_certificates_;
  std::vector<Token> digests_;  // Each secret is replaced by its digest.
};

}  // namespace belvedere::server
