#include "server/records.h"

#include <openssl/sha.h>

#include <cstdint>
#include <limits>
#include <stdexcept>

#include "server/decode.h"
#include "server/encode.h"
#include "server/errors.h"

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

}  // namespace

std::string Digest(std::string_view bytes) {
  std::string digest(SHA256_DIGEST_LENGTH, '\0');
  if (SHA256(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(),
             reinterpret_cast<unsigned char*>(digest.data())) == nullptr) {
    throw std::runtime_error("OpenSSL could not compute a digest");
  }
  return digest;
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

}  // namespace belvedere::server
