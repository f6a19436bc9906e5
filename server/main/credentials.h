// Reads the files that secure a server. A failure names the file, and never shows what is in it.
#pragma once

#include <string>

#include "server/options/options.h"

namespace belvedere::server {

// Paths, each of which may be empty.
struct CredentialFiles {
  std::string certificate;
  std::string key;
  std::string client_authority;
  std::string tokens;
};

// Throws cli::Failure.
Security ReadSecurity(const CredentialFiles& files);

}  // namespace belvedere::server
