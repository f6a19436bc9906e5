#include "server/codec/request.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/io/coded_stream.h>
#include <grpcpp/support/proto_buffer_reader.h>

#include <cstdint>
#include <string>

#include "core/base/context.h"
#include "proto/text.h"
#include "server/codec/errors.h"

namespace belvedere::server {
namespace {

using google::protobuf::Descriptor;
using google::protobuf::FieldDescriptor;
using google::protobuf::io::CodedInputStream;

// The most that a parsed field takes beside its content, with the allocator's padding and the slack
// of the list that holds it. A number that is not in a list is part of its message.
constexpr std::uint64_t kBytesPerMessage = 128;
constexpr std::uint64_t kBytesPerString = 80;
constexpr std::uint64_t kBytesPerListedNumber = 16;

// The low bits of a tag are the field's type on the wire, and the others its number.
constexpr int kWireTypeBits = 3;
enum WireType { kVarint = 0, kFixed64 = 1, kDelimited = 2, kFixed32 = 5 };

Refusal Malformed(const Descriptor& type) {
  return Refusal::Invalid("the request has a malformed " + std::string(type.full_name()));
}

// Walks over a message, and adds up what its fields will take.
class Survey {
 public:
  Survey(grpc::ByteBuffer& bytes, const Descriptor& type) : reader_(&bytes), in_(&reader_) {
    in_.PushLimit(static_cast<int>(bytes.Length()));
    VisitMessage(type);
  }

  std::uint64_t overhead_bytes() const { return overhead_bytes_; }

 private:
  void VisitMessage(const Descriptor& type) {
    for (std::uint32_t tag = in_.ReadTag(); tag != 0; tag = in_.ReadTag()) {
      const FieldDescriptor* field = type.FindFieldByNumber(static_cast<int>(tag >> kWireTypeBits));
      if (!VisitField(field, tag % (1 << kWireTypeBits))) throw Malformed(type);
    }
  }

  // `field` is null if this release does not know it. False if the bytes are malformed.
  bool VisitField(const FieldDescriptor* field, std::uint32_t wire_type) {
    if (wire_type == kDelimited) return VisitDelimited(field);
    // A number whose field has another type is kept aside, as one of an unknown field is.
    const bool has_a_place = field != nullptr && !field->is_repeated() && wire_type == kVarint &&
                             field->cpp_type() != FieldDescriptor::CPPTYPE_STRING &&
                             field->cpp_type() != FieldDescriptor::CPPTYPE_MESSAGE;
    if (!has_a_place) overhead_bytes_ += 2 * kBytesPerListedNumber;
    std::uint64_t number = 0;
    return (wire_type == kVarint && in_.ReadVarint64(&number)) ||
           (wire_type == kFixed64 && in_.Skip(sizeof(std::uint64_t))) ||
           (wire_type == kFixed32 && in_.Skip(sizeof(std::uint32_t)));
  }

  bool VisitDelimited(const FieldDescriptor* field) {
    int length = 0;
    if (!in_.ReadVarintSizeAsInt(&length) || length > in_.BytesUntilLimit()) return false;
    if (field != nullptr && field->message_type() != nullptr) {
      overhead_bytes_ += kBytesPerMessage;
      if (!in_.IncrementRecursionDepth()) return false;
      const CodedInputStream::Limit outer = in_.PushLimit(length);
      VisitMessage(*field->message_type());
      return in_.DecrementRecursionDepthAndPopLimit(outer);
    }
    overhead_bytes_ += field != nullptr ? kBytesPerString : kBytesPerMessage;
    if (field != nullptr && field->type() == FieldDescriptor::TYPE_STRING) {
      return in_.ReadString(&text_, length) && wire::Utf8Prefix(text_) == text_.size();
    }
    if (field != nullptr && field->is_packable()) {
      // Each byte may be a number, and the list doubles as it grows.
      const bool narrow = field->cpp_type() == FieldDescriptor::CPPTYPE_UINT32;
      overhead_bytes_ += length * (narrow ? kBytesPerListedNumber / 2 : kBytesPerListedNumber);
    }
    return in_.Skip(length);
  }

  grpc::ProtoBufferReader reader_;
  CodedInputStream in_;
  std::string text_;  // The string that is being checked.
  std::uint64_t overhead_bytes_ = 0;
};

void CheckRoomForRequest(std::uint64_t bytes) {
  if (static_cast<double>(bytes) <= core::Room()) return;
  throw Refusal::Limit("the size of the parsed request in bytes", "max_memory",
                       core::CurrentLimits().max_memory);
}

}  // namespace

core::MemoryCharge ParseRequest(grpc::ByteBuffer& bytes, google::protobuf::Message& request) {
  const Descriptor& type = *request.GetDescriptor();
  if (!bytes.Valid()) throw Malformed(type);
  // Until the end of this function, the content is held twice.
  const std::uint64_t content = bytes.Length();
  CheckRoomForRequest(2 * content);
  const std::uint64_t parsed = content + Survey(bytes, type).overhead_bytes();
  CheckRoomForRequest(content + parsed);
  if (grpc::ProtoBufferReader reader(&bytes); !request.ParseFromZeroCopyStream(&reader)) {
    throw Malformed(type);
  }
  bytes.Clear();
  return core::MemoryCharge(parsed);
}

}  // namespace belvedere::server
