#include "client/command/commands/archive.h"

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <absl/strings/match.h>
#include <absl/strings/str_split.h>
#include <google/protobuf/util/json_util.h>
#include <openssl/evp.h>

#include <stdexcept>

#include "client/cli/failure.h"

namespace belvedere::command {

// The SHA-256 digest of the lines so far.
class LineDigest {
 public:
  LineDigest() { Require(context_ != nullptr ? EVP_DigestInit(context_.get(), EVP_sha256()) : 0); }

  void Add(absl::string_view line) {
    Require(EVP_DigestUpdate(context_.get(), line.data(), line.size()));
    Require(EVP_DigestUpdate(context_.get(), "\n", 1));
  }

  std::string LastLine() {
    std::string digest(EVP_MD_size(EVP_sha256()), '\0');
    Require(
        EVP_DigestFinal(context_.get(), reinterpret_cast<unsigned char*>(digest.data()), nullptr));
    return R"({"sha256":")" + absl::BytesToHexString(digest) + "\"}";
  }

 private:
  static void Require(int success) {
    if (success != 1) throw std::runtime_error("OpenSSL could not compute a digest");
  }

  std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> context_{EVP_MD_CTX_new(), EVP_MD_CTX_free};
};

namespace {

constexpr const char* kAnyFormat = R"({"belvedereSession":)";
constexpr const char* kThisFormat = R"({"belvedereSession":1})";

std::string LineOf(const google::protobuf::Message& message) {
  std::string line;
  const auto status = google::protobuf::util::MessageToJsonString(message, &line);
  if (!status.ok()) throw std::runtime_error(status.ToString());
  return line;
}

void ParseLine(absl::string_view line, google::protobuf::Message& message,
               const std::string& name) {
  if (!google::protobuf::util::JsonStringToMessage(std::string(line), &message).ok()) {
    cli::Refuse(name, "a line is not a " + message.GetTypeName() + " that this release knows");
  }
}

}  // namespace

ArchiveWriter::ArchiveWriter(std::ostream& out, const v1::Session& session)
    : out_(out), digest_(std::make_unique<LineDigest>()) {
  WriteLine(kThisFormat);
  WriteLine(LineOf(session));
}

ArchiveWriter::~ArchiveWriter() = default;

void ArchiveWriter::Add(const v1::StoredValue& value) { WriteLine(LineOf(value)); }

void ArchiveWriter::Close() { out_ << digest_->LastLine() << '\n'; }

void ArchiveWriter::WriteLine(const std::string& line) {
  digest_->Add(line);
  out_ << line << '\n';
}

Archive ReadArchive(std::string_view text, const std::string& name) {
  std::vector<absl::string_view> lines =
      absl::StrSplit(absl::string_view(text.data(), text.size()), '\n', absl::SkipWhitespace());
  for (absl::string_view& line : lines) line = absl::StripAsciiWhitespace(line);
  if (lines.empty() || !absl::StartsWith(lines.front(), kAnyFormat)) {
    cli::Refuse(name, "it is not a file that `belvedere session export` wrote");
  }
  if (lines.front() != kThisFormat)
    cli::Refuse(name, "it has been changed, or has a newer format than this release reads");
  LineDigest digest;
  for (std::size_t i = 0; i + 1 < lines.size(); ++i) digest.Add(lines[i]);
  constexpr std::size_t kFewestLines = 3;  // The format, the session and the digest.
  if (lines.size() < kFewestLines || lines.back() != digest.LastLine()) {
    cli::Refuse(name, "it has been cut short or changed since it was exported");
  }
  Archive archive;
  ParseLine(lines[1], archive.session, name);
  for (std::size_t i = 2; i + 1 < lines.size(); ++i)
    ParseLine(lines[i], archive.values.emplace_back(), name);
  return archive;
}

}  // namespace belvedere::command
