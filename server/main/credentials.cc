#include "server/main/credentials.h"

#include <absl/strings/str_split.h>

#include <algorithm>
#include <set>
#include <vector>

#include "client/cli/failure.h"
#include "client/cli/pem.h"
#include "client/cli/text_file.h"

namespace belvedere::server {
namespace {

constexpr std::size_t kShortestToken = 16;

std::vector<Token> ReadTokens(const std::string& path) {
  std::vector<Token> tokens;
  std::set<std::string> secrets;
  std::size_t number = 0;
  const std::string text = cli::ReadSettings(path);
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    const std::string place = path + ':' + std::to_string(++number);
    const std::vector<std::string> words =
        absl::StrSplit(line, absl::ByAnyChar(" \t"), absl::SkipEmpty());
    if (words.empty() || words[0].starts_with('#')) continue;
    if (words.size() != 2)
      cli::Refuse(place, "expected a name and a token, with a space between them");
    if (!std::ranges::all_of(words[0] + words[1], [](char c) { return c > ' ' && c <= '~'; })) {
      cli::Refuse(place, "names and tokens are printable ASCII");
    }
    if (words[1].size() < kShortestToken) {
      cli::Refuse(place, "a token needs at least 16 characters; `openssl rand -hex 24` makes one");
    }
    if (!secrets.insert(words[1]).second) cli::Refuse(place, "an earlier line has the same token");
    tokens.push_back({words[0], words[1]});
  }
  if (tokens.empty()) cli::Refuse(path, "it holds no token");
  return tokens;
}

}  // namespace

Security ReadSecurity(const CredentialFiles& files) {
  Security security;
  if (!files.certificate.empty()) {
    security.certificate = cli::ReadCertificates(files.certificate);
    security.key = cli::ReadKey(files.key, security.certificate);
  }
  if (!files.client_authority.empty())
    security.client_authority = cli::ReadCertificates(files.client_authority);
  if (!files.tokens.empty()) security.tokens = ReadTokens(files.tokens);
  return security;
}

}  // namespace belvedere::server
