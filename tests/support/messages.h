// Messages written as text, and matchers for them.
#pragma once

#include <gmock/gmock.h>
#include <google/protobuf/text_format.h>
#include <google/protobuf/util/message_differencer.h>

#include <concepts>
#include <stdexcept>
#include <string>
#include <utility>

#include "belvedere/client.h"

namespace belvedere::test {

// Becomes whichever message is wanted.
class Proto {
 public:
  explicit Proto(std::string text) : text_(std::move(text)) {}

  template <std::derived_from<google::protobuf::Message> Message>
  operator Message() const {  // NOLINT(google-explicit-constructor)
    Message message;
    if (!google::protobuf::TextFormat::ParseFromString(text_, &message)) {
      throw std::invalid_argument("not a " + message.GetTypeName() + ": " + text_);
    }
    return message;
  }

 private:
  std::string text_;
};

MATCHER_P(IsProto, text, "") {
  const std::remove_cvref_t<decltype(arg)> expected = Proto(text);
  *result_listener << arg.ShortDebugString();
  return google::protobuf::util::MessageDifferencer::Equals(arg, expected);
}

// The error that `call` throws. A call that succeeds gives one with the code OK.
template <class Call>
client::CallError FailureOf(const Call& call) {
  try {
    call();
  } catch (const client::CallError& error) {
    return error;
  }
  return {grpc::OK, {}};
}

MATCHER_P3(IsFailure, code, reason, field, "") {
  *result_listener << "code " << arg.code() << ", " << arg.error().ShortDebugString();
  return arg.code() == code && arg.error().reason() == reason && arg.error().field() == field;
}

inline auto IsInvalid(const std::string& field, v1::Reason reason = v1::REASON_INVALID_ARGUMENT) {
  return IsFailure(grpc::INVALID_ARGUMENT, reason, field);
}

}  // namespace belvedere::test
