// What a handler knows of the call that it serves, beyond the request.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "server/codec/errors.h"
#include "server/codec/names.h"
#include "server/options/options.h"
#include "server/session/registry.h"

namespace belvedere::server {

// A call uses one session at most, and holds it to its end.
class Call {
 public:
  // `cancelled` turns true when the client goes away, time is up or the server shuts down.
  Call(const Options& options, Registry& sessions, CallReport& report,
       std::function<bool()> cancelled)
      : options_(options), sessions_(sessions), report_(report), cancelled_(std::move(cancelled)) {}

  const Options& options() const { return options_; }
  Registry& sessions() const { return sessions_; }
  const std::string& identity() const { return report_.identity; }

  // The store's name for the caller's session of this id, which is valid. The log gets the id.
  Store::Name Own(std::string_view id) {
    report_.session_id = id;
    return {report_.identity, report_.session_id};
  }
  // The session that a field of the request names.
  Session& Open(std::string_view name, const Field& field) {
    return At(field,
              [&]() -> Session& { return Hold(sessions_.Find(Own(ParseSessionName(name)))); });
  }
  // Keeps a session in use until the call ends.
  Session& Hold(Registry::Lease lease) {
    report_.session_id = (*lease).id();
    return *lease_.emplace(std::move(lease));
  }
  // Of the session that it holds.
  Time expire_time() const { return lease_->expire_time(); }

  void ThrowIfCancelled() const {
    if (cancelled_()) throw Refusal(v1::REASON_CANCELLED, "the call was cancelled");
  }

  // Comes last, with the bytes that the call has allocated and not freed. They now count as its
  // session's.
  void Bequeath(std::int64_t bytes) {
    if (lease_) lease_->Grow(bytes);
  }

 private:
  const Options& options_;
  Registry& sessions_;
  CallReport& report_;
  std::function<bool()> cancelled_;
  std::optional<Registry::Lease> lease_;
};

}  // namespace belvedere::server
