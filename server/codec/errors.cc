#include "server/codec/errors.h"

#include <google/protobuf/unknown_field_set.h>
#include <grpcpp/support/status_code_enum.h>

#include <algorithm>
#include <new>
#include <vector>

#include "proto/text.h"
#include "server/options/options.h"

namespace belvedere::server {
namespace {

// The message travels three times: percent-encoded, which can triple it, and twice among the
// details, which base 64 enlarges by a third. With these sizes the whole stays under 8 KiB.
constexpr std::size_t kMessageBytes = 600;
constexpr std::size_t kFieldBytes = 100;
constexpr std::size_t kExcerptBytes = 600;
constexpr std::size_t kFactorBytes = 2000;

v1::Reason ReasonOf(Reason reason) {
  switch (reason) {
    case Reason::kSyntax:
      return v1::REASON_SYNTAX;
    case Reason::kUnknownName:
      return v1::REASON_UNKNOWN_NAME;
    case Reason::kType:
      return v1::REASON_TYPE;
    case Reason::kIndex:
      return v1::REASON_INDEX;
    case Reason::kInvalidField:
      return v1::REASON_INVALID_FIELD;
    case Reason::kInvalidTower:
      return v1::REASON_INVALID_TOWER;
    case Reason::kInvalidArgument:
      return v1::REASON_INVALID_ARGUMENT;
    case Reason::kDivisionByZero:
      return v1::REASON_DIVISION_BY_ZERO;
    case Reason::kZeroDivisor:
      return v1::REASON_ZERO_DIVISOR;
    case Reason::kNoPrimitiveElement:
      return v1::REASON_NO_PRIMITIVE_ELEMENT;
    case Reason::kLimit:
      return v1::REASON_LIMIT;
    case Reason::kCancelled:
      return v1::REASON_CANCELLED;
  }
  return v1::REASON_INTERNAL;
}

grpc::StatusCode CodeOf(v1::Reason reason) {
  switch (reason) {
    case v1::REASON_NO_PRIMITIVE_ELEMENT:
    case v1::REASON_WRONG_SUBJECT:
      return grpc::FAILED_PRECONDITION;
    case v1::REASON_LIMIT:
    case v1::REASON_OVERLOADED:
    case v1::REASON_STORE_FULL:
      return grpc::RESOURCE_EXHAUSTED;
    case v1::REASON_STORE_DAMAGED:
      return grpc::DATA_LOSS;
    case v1::REASON_STORE_UNAVAILABLE:
    case v1::REASON_STORE_READ_ONLY:
      return grpc::UNAVAILABLE;
    case v1::REASON_CANCELLED:
      return grpc::CANCELLED;
    case v1::REASON_SESSION_NOT_FOUND:
    case v1::REASON_VALUE_NOT_FOUND:
      return grpc::NOT_FOUND;
    case v1::REASON_SESSION_EXISTS:
    case v1::REASON_RESULTS_LOST:
      return grpc::ALREADY_EXISTS;
    case v1::REASON_UNAUTHENTICATED:
      return grpc::UNAUTHENTICATED;
    case v1::REASON_INTERNAL:
      return grpc::INTERNAL;
    default:
      return grpc::INVALID_ARGUMENT;
  }
}

void SetFactor(const std::vector<std::string>& factor, v1::Error& error) {
  constexpr std::size_t kFraming = 3;  // A tag and a length.
  constexpr std::size_t kLeastShare = 40;
  std::size_t bytes = 0;
  for (const std::string& polynomial : factor) bytes += kFraming + polynomial.size();
  if (bytes <= kFactorBytes) {
    for (const std::string& polynomial : factor) error.add_factor(wire::ToUtf8(polynomial));
    return;
  }
  error.set_factor_abridged(true);
  const std::size_t count = std::min(factor.size(), kFactorBytes / kLeastShare);
  for (std::size_t i = 0; i < count; ++i) {
    error.add_factor(wire::Abridge(factor[i], kFactorBytes / count - kFraming));
  }
}

// A google.rpc.ErrorInfo. It is written by field number, since a second definition of that type
// would clash with the one that a program linked with Google's APIs already has.
void PackErrorInfo(const v1::Error& error, google::protobuf::Any& any) {
  google::protobuf::UnknownFieldSet info;
  info.AddLengthDelimited(1, NameOf(error.reason()));
  info.AddLengthDelimited(2, "belvedere");
  any.set_type_url("type.googleapis.com/google.rpc.ErrorInfo");
  info.SerializeToString(any.mutable_value());
}

v1::Reason ReasonOf(sql::Failure::Kind kind) {
  switch (kind) {
    case sql::Failure::Kind::kFull:
      return v1::REASON_STORE_FULL;
    case sql::Failure::Kind::kReadOnly:
      return v1::REASON_STORE_READ_ONLY;
    case sql::Failure::Kind::kDamaged:
      return v1::REASON_STORE_DAMAGED;
    case sql::Failure::Kind::kUnavailable:
      break;
  }
  return v1::REASON_STORE_UNAVAILABLE;
}

}  // namespace

std::string Field::Path() const {
  std::string path(name);
  if (index) path.append("[").append(std::to_string(*index)).append("]");
  if (!member.empty()) path.append(".").append(member);
  return path;
}

std::string MapEntry(std::string_view map, std::string_view key) {
  return std::string(map).append("[").append(key).append("]");
}

Refusal::Refusal(v1::Reason reason, std::string_view message, const Field& field) {
  error_.set_reason(reason);
  error_.set_message(wire::Abridge(message, kMessageBytes));
  Blame(field);
}

Refusal::Refusal(const Error& error) : Refusal(ReasonOf(error.reason()), error.what()) {
  if (const std::optional<Position>& position = error.position()) {
    Blame({position->source});
    v1::Position& out = *error_.mutable_position();
    out.set_line(position->line);
    out.set_column(position->column);
    if (std::string excerpt = wire::ToUtf8(position->excerpt); excerpt.size() <= kExcerptBytes) {
      out.set_excerpt(std::move(excerpt));
      out.set_excerpt_column(position->excerpt_column);
    }
  }
  SetFactor(error.factor(), error_);
  if (!error.limit().empty()) SetLimit(error.limit());
}

Refusal Refusal::Invalid(std::string_view message, const Field& field) {
  return {v1::REASON_INVALID_ARGUMENT, message, field};
}

Refusal Refusal::Limit(std::string_view what, std::string_view limit, std::uint64_t value) {
  Refusal refusal(v1::REASON_LIMIT,
                  std::string(what) + " passes the limit of " + std::to_string(value));
  refusal.SetLimit(limit);
  return refusal;
}

bool Refusal::blames_server() const {
  const v1::Reason reason = error_.reason();
  return reason == v1::REASON_INTERNAL || reason == v1::REASON_STORE_FULL ||
         reason == v1::REASON_STORE_DAMAGED || reason == v1::REASON_STORE_UNAVAILABLE ||
         reason == v1::REASON_STORE_READ_ONLY;
}

void Refusal::Blame(const Field& field) {
  if (error_.field().empty()) error_.set_field(wire::Abridge(field.Path(), kFieldBytes));
}

void Refusal::SetLimit(std::string_view limit) {
  error_.set_limit(std::string(limit));
  error_.set_message(
      wire::Abridge(error_.message() + "; " + FlagOf(limit) + " raises it", kMessageBytes));
}

std::string Quote(std::string_view text) { return '"' + wire::Abridge(text, 160) + '"'; }

Refusal Damaged(const std::string& what) {
  return {v1::REASON_STORE_DAMAGED, "the store's record of " + what + " is damaged"};
}

Refusal RefusalOf(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const Refusal& refusal) {
    return refusal;
  } catch (const Error& error) {
    return Refusal(error);
  } catch (const sql::Failure& error) {
    return {ReasonOf(error.kind()), error.what()};
  } catch (const std::bad_alloc&) {
    return {v1::REASON_OVERLOADED, "the server ran out of memory"};
  } catch (const std::exception& error) {
    return {v1::REASON_INTERNAL, std::string("internal error: ") + error.what()};
  } catch (...) {
    return {v1::REASON_INTERNAL, "internal error"};
  }
}

std::string NameOf(v1::Reason reason) {
  return v1::Reason_Name(reason).substr(sizeof("REASON_") - 1);
}

v1::Status StatusOf(const Refusal& refusal) {
  v1::Status status;
  status.set_code(CodeOf(refusal.error().reason()));
  status.set_message(refusal.error().message());
  status.add_details()->PackFrom(refusal.error());
  PackErrorInfo(refusal.error(), *status.add_details());
  return status;
}

}  // namespace belvedere::server
