#include "server/codec/records.h"

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/io/zero_copy_stream_impl_lite.h>
#include <openssl/sha.h>

#include <cstdint>
#include <limits>
#include <memory>
#include <stdexcept>

#include "belvedere/v1/service.pb.h"
#include "server/codec/decode.h"
#include "server/codec/encode.h"
#include "server/codec/errors.h"

namespace belvedere::server {
namespace {

// The databases' bound on a row, less room for the other columns.
constexpr std::uint64_t kLargestRecord = 999'000'000;

Encoder PackingEncoder() {
  return {{.packed = true, .print = {}}, std::numeric_limits<std::uint64_t>::max()};
}

std::string Seal(const google::protobuf::MessageLite& message) {
  if (message.ByteSizeLong() > kLargestRecord) {
    throw Refusal(v1::REASON_STORE_FULL,
                  "the store cannot hold so large a tower, point set or value");
  }
  const std::string bytes = message.SerializeAsString();
  return Digest(bytes) + bytes;
}

template <class Message>
std::optional<Message> Unseal(std::string_view record) {
  if (record.size() < SHA256_DIGEST_LENGTH) return std::nullopt;
  const std::string bytes(record.substr(SHA256_DIGEST_LENGTH));
  Message message;
  if (!record.starts_with(Digest(bytes)) || !message.ParseFromString(bytes)) return std::nullopt;
  return message;
}

void RequireDigest(bool success) {
  if (!success) throw std::runtime_error("OpenSSL could not compute a digest");
}

// Takes the digest of what is written to it, so that a large message need not be copied.
// OpenSSL's newer interface would first read its configuration and load its providers, which takes
// milliseconds of each run of the command.
class DigestStream final : public google::protobuf::io::CopyingOutputStream {
 public:
  DigestStream() { RequireDigest(SHA256_Init(&context_) == 1); }

  bool Write(const void* bytes, int size) override { return Append(bytes, size); }
  bool Append(const void* bytes, std::size_t size) {
    return SHA256_Update(&context_, bytes, size) == 1;
  }

  std::string Finish() {
    std::string digest(SHA256_DIGEST_LENGTH, '\0');
    RequireDigest(SHA256_Final(reinterpret_cast<unsigned char*>(digest.data()), &context_) == 1);
    return digest;
  }

 private:
  SHA256_CTX context_{};
};

}  // namespace

std::string Digest(std::string_view bytes) {
  DigestStream digest;
  RequireDigest(digest.Append(bytes.data(), bytes.size()));
  return digest.Finish();
}

std::string RequestDigest(const google::protobuf::Message& request) {
  DigestStream digest;
  google::protobuf::io::CopyingOutputStreamAdaptor buffer(&digest);
  {
    google::protobuf::io::CodedOutputStream out(&buffer);
    out.SetSerializationDeterministic(true);
    out.WriteString(request.GetTypeName() + ' ');
    RequireDigest(request.SerializeToCodedStream(&out));
  }
  RequireDigest(buffer.Flush());
  return digest.Finish();
}

std::string SummaryRecord(const v1::Session& summary) { return Seal(summary); }

std::string SubjectRecord(const v1::Session& summary, const Subject& subject) {
  v1::Session whole = summary;
  Encoder encoder = PackingEncoder();
  AddContent(whole, subject, encoder);
  if (whole.has_contact_tower()) return Seal(whole.contact_tower());
  return whole.has_tower() ? Seal(whole.tower()) : Seal(whole.point_set());
}

std::string ValueRecord(const Element& value) {
  return Seal(PackingEncoder().Encode(value).packed());
}

std::string ResultsRecord(const Results& results, std::size_t most_bytes) {
  v1::ConvertResponse sent;
  std::size_t bytes = 0;
  for (const v1::Element& result : results) {
    if (result.has_value_id()) continue;
    bytes += result.ByteSizeLong();
    if (bytes > most_bytes) return "";
    *sent.add_results() = result;
  }
  return sent.results().empty() ? "" : Seal(sent);
}

std::optional<v1::Session> ReadSummary(std::string_view record) {
  return Unseal<v1::Session>(record);
}

std::optional<Subject> ReadSubject(std::string_view record, const v1::Session& summary) {
  v1::Session whole = summary;
  const auto fill = [&](auto& part) {
    auto read = Unseal<std::remove_reference_t<decltype(part)>>(record);
    if (!read) return false;
    part = *std::move(read);
    return true;
  };
  if ((summary.has_tower() && fill(*whole.mutable_tower())) ||
      (summary.has_point_set() && fill(*whole.mutable_point_set())) ||
      (summary.has_contact_tower() && fill(*whole.mutable_contact_tower()))) {
    return DecodeSubject(whole);
  }
  return std::nullopt;
}

std::optional<Element> ReadValue(std::string_view record, const Tower& tower) {
  const std::optional<v1::Coefficients> coefficients = Unseal<v1::Coefficients>(record);
  if (!coefficients) return std::nullopt;
  return tower.Unpack(Decode(*coefficients));
}

Results ReadResults(std::string_view record) {
  return Unseal<v1::ConvertResponse>(record).value_or(v1::ConvertResponse()).results();
}

}  // namespace belvedere::server
