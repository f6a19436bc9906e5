#include "client/cli/connection.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <cstdlib>
#include <string_view>

#include "client/cli/pem.h"
#include "client/cli/text_file.h"

namespace belvedere::cli {
namespace {

bool IsLoopback(std::string_view server) {
  const std::string_view host = server.substr(0, server.rfind(':'));
  return host == "localhost" || host == "[::1]" ||
         (host.starts_with("127.") &&
          host.find_first_not_of("0123456789.") == std::string_view::npos);
}

std::string ReadToken(const std::string& path) {
  const char* variable = std::getenv("BELVEDERE_TOKEN");
  std::string token = !path.empty() ? ReadSettings(path) : variable != nullptr ? variable : "";
  absl::StripAsciiWhitespace(&token);
  if ((token.empty() && !path.empty()) || !std::ranges::all_of(token, absl::ascii_isgraph)) {
    Refuse(path.empty() ? "$BELVEDERE_TOKEN" : path,
           "expected a token alone: one word of printable ASCII");
  }
  return token;
}

}  // namespace

client::ClientOptions ReadClientOptions(const ConnectionSettings& settings) {
  if (settings.server.find(':') == std::string::npos) {
    WrongUsage("a server is given as HOST:PORT, not as " + settings.server);
  }
  if (settings.certificate.empty() != settings.key.empty())
    WrongUsage("--client-cert and --client-key go together");
  client::ClientOptions options;
  if (settings.tls || !settings.authority.empty() || !settings.certificate.empty()) {
    client::Tls& tls = options.tls.emplace();
    if (!settings.authority.empty()) tls.authority = ReadCertificates(settings.authority);
    if (!settings.certificate.empty()) {
      tls.certificate = ReadCertificates(settings.certificate);
      tls.key = ReadKey(settings.key, tls.certificate);
    }
  }
  options.token = ReadToken(settings.token_file);
  if (!options.token.empty() && !options.tls && !settings.insecure &&
      !IsLoopback(settings.server)) {
    WrongUsage(
        "the token would travel unencrypted: give --tls or --ca-cert, or allow it with --insecure");
  }
  if (settings.timeout_seconds != 0)
    options.timeout = std::chrono::seconds(settings.timeout_seconds);
  options.retry_time = std::chrono::seconds(settings.retry_seconds);
  return options;
}

Failure TransportFailure(const client::CallError& error, const ConnectionSettings& settings) {
  const std::string why = error.what();
  switch (error.code()) {
    case grpc::RESOURCE_EXHAUSTED:
      return {ExitStatus::kRefused,
              "the size of the request passes the limit that --max-message-bytes raises: " + why};
    case grpc::DEADLINE_EXCEEDED:
      return {ExitStatus::kRefused, "the time of the call in seconds passes the limit of " +
                                        std::to_string(settings.timeout_seconds) +
                                        "; --timeout raises it"};
    case grpc::UNAVAILABLE:
      return {ExitStatus::kServerFailed, "cannot reach the server " + settings.server + ": " + why};
    default:
      return {ExitStatus::kServerFailed, "the call failed: " + why};
  }
}

}  // namespace belvedere::cli
