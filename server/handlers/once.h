// Carries out a request that keeps or deletes something once, however often it arrives with its id.
#pragma once

#include <google/protobuf/message.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <string>

#include "belvedere/v1/tower.pb.h"
#include "server/codec/records.h"
#include "server/handlers/call.h"
#include "server/session/receipts.h"

namespace belvedere::server {

void CheckRequestId(const std::string& request_id);

// Calls `change` and gives nothing, unless the request has succeeded before, or does so meanwhile
// in another call. Then it gives the record of that call's results, which may be empty.
std::optional<std::string> ChangeOnce(Call& call, const google::protobuf::Message& request,
                                      const std::string& request_id,
                                      const std::function<void(Attempt&)>& change);

Refusal ResultsLost();

// The same for a batch, whose response has a result for each of its items. `run` makes one attempt.
// For a repeat, the response is put together from the ids that were kept and the recorded results.
template <class Request, class Items, class Response>
Response KeepOnce(Call& call, const Request& request, const Items& items,
                  Response (*run)(Call&, const Request&, Attempt&)) {
  const auto keeps = [](const auto& item) { return item.has_keep(); };
  CheckRequestId(request.request_id());
  Response response;
  const std::optional<std::string> record =
      ChangeOnce(call, request, std::ranges::any_of(items, keeps) ? request.request_id() : "",
                 [&](Attempt& attempt) { response = run(call, request, attempt); });
  if (!record) return response;

  Results sent = ReadResults(*record);
  int next = 0;
  for (const auto& item : items) {
    v1::Element& result = *response.add_results();
    if (keeps(item)) {
      result.set_value_id(item.keep().value_id());
    } else if (next < sent.size()) {
      result.Swap(&sent[next++]);
    } else {
      throw ResultsLost();
    }
  }
  return response;
}

}  // namespace belvedere::server
