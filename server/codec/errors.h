// Refusals, and the one place where a failure becomes a status.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "belvedere/error.h"
#include "belvedere/v1/error.pb.h"

namespace belvedere::server {

// The path of a part of a request, such as products[2].left. It is spelled out only on failure.
struct Field {
  std::string_view name;
  std::optional<std::size_t> index = std::nullopt;
  std::string_view member = {};

  std::string Path() const;
};

// The path of an entry of a map, such as inputs[x].
std::string MapEntry(std::string_view map, std::string_view key);

// What handlers throw. Its parts may hold any bytes, at any length.
class Refusal : public std::exception {
 public:
  Refusal(v1::Reason reason, std::string_view message, const Field& field = {});
  // If the error's position names a source, that name is the field.
  explicit Refusal(const Error& error);

  static Refusal Invalid(std::string_view message, const Field& field = {});
  // `what` is the amount that is too large, as in "the size of the batch in bytes".
  static Refusal Limit(std::string_view what, std::string_view limit, std::uint64_t value);

  const char* what() const noexcept override { return error_.message().c_str(); }
  const v1::Error& error() const { return error_; }
  // Whether the cause is a fault of the server or of its store, which its operator should hear of.
  bool blames_server() const;

  // Names `field` as the part of the request that is at fault, unless one is named already. That is
  // what comments mean by laying a refusal on a field.
  void Blame(const Field& field);

 private:
  void SetLimit(std::string_view limit);

  v1::Error error_;
};

// Calls `work`, and lays any refusal from it on `field`.
template <class Work>
decltype(auto) At(const Field& field, Work&& work) {
  try {
    return std::forward<Work>(work)();
  } catch (const Error& error) {
    Refusal refusal(error);
    refusal.Blame(field);
    throw Refusal(std::move(refusal));
  } catch (Refusal& refusal) {
    refusal.Blame(field);
    throw;
  }
}

// A caller's string, in quotes and shortened, for use in a message.
std::string Quote(std::string_view text);

// For a record of the store, such as "the value x".
Refusal Damaged(const std::string& what);

// For any exception.
Refusal RefusalOf(const std::exception_ptr& failure);
// It fits in the 8 KiB of trailers that gRPC clients accept.
v1::Status StatusOf(const Refusal& refusal);
// Without "REASON_".
std::string NameOf(v1::Reason reason);

}  // namespace belvedere::server
