// The flags for ConnectionSettings.
#pragma once

#include <CLI/CLI.hpp>

#include <cstdint>
#include <string>

#include "client/cli/connection.h"
#include "client/cli/flags.h"

namespace belvedere::cli {

inline void AddConnectionFlags(CLI::App& app, ConnectionSettings& settings) {
  constexpr std::uint64_t kMostSeconds = 1'000'000'000;
  const std::string group = "Connection";
  const auto file = [&](const char* flag, std::string& path, const char* variable,
                        const char* help) {
    app.add_option(flag, path, help)->type_name("FILE")->envname(variable)->group(group);
  };
  app.add_option("--server", settings.server, "The server to use; the default is $BELVEDERE_SERVER")
      ->type_name("HOST:PORT")
      ->group(group);
  app.add_flag("--tls", settings.tls, "Encrypt, and trust the system's authorities")
      ->envname("BELVEDERE_TLS")
      ->group(group);
  file("--ca-cert", settings.authority, "BELVEDERE_CA_CERT", "Encrypt, and trust this authority");
  file("--client-cert", settings.certificate, "BELVEDERE_CLIENT_CERT",
       "Encrypt, and show this certificate");
  file("--client-key", settings.key, "BELVEDERE_CLIENT_KEY", "Its private key");
  file("--token-file", settings.token_file, "BELVEDERE_TOKEN_FILE",
       "A bearer token; the default is $BELVEDERE_TOKEN");
  app.add_flag("--insecure", settings.insecure, "Send the token unencrypted beyond loopback")
      ->group(group);
  AddNumber(app, "--timeout", settings.timeout_seconds, 1, kMostSeconds,
            "Seconds after which a call is given up")
      ->group(group);
  AddNumber(app, "--retry-seconds", settings.retry_seconds, 0, kMostSeconds,
            "Time to retry while the server is unavailable")
      ->capture_default_str()
      ->group(group);
}

}  // namespace belvedere::cli
