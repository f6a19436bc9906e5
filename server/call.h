// What a handler knows of the call that it serves, beyond the request.
#pragma once

#include <atomic>
#include <string_view>

#include "server/errors.h"
#include "server/names.h"
#include "server/options.h"
#include "server/registry.h"

namespace belvedere::server {

struct Call {
  // The session that a field of the request names.
  Registry::Lease Open(std::string_view name, const Field& field) const {
    return At(field, [&] { return sessions.Find(ParseSessionName(name)); });
  }

  void ThrowIfCancelled() const {
    if (cancelled) throw Refusal(v1::REASON_CANCELLED, "the call was cancelled");
  }

  const Options& options;
  Registry& sessions;
  // Set when the client goes away, the deadline passes or the server shuts down.
  const std::atomic<bool>& cancelled;
};

}  // namespace belvedere::server
