#include "server/handlers/once.h"

#include <cstddef>
#include <utility>

namespace belvedere::server {

void CheckRequestId(const std::string& request_id) {
  constexpr std::size_t kLongestRequestId = 36;
  if (request_id.size() > kLongestRequestId) {
    throw Refusal::Invalid("a request id has at most 36 bytes", {"request_id"});
  }
}

std::optional<std::string> ChangeOnce(Call& call, const google::protobuf::Message& request,
                                      const std::string& request_id,
                                      const std::function<void(Attempt&)>& change) {
  CheckRequestId(request_id);
  if (request_id.empty()) {
    Attempt untracked;
    change(untracked);
    return std::nullopt;
  }
  Receipts& receipts = call.sessions().receipts();
  const Store::Receipt receipt = {.owner = call.identity(),
                                  .request_id = request_id,
                                  .request_digest = RequestDigest(request),
                                  .expire_time = {},
                                  .results = {}};
  Attempt attempt(receipts, call.options(), receipt);
  std::optional<Receipts::Earlier> earlier = receipts.Find(receipt, /*thorough=*/false);
  if (!earlier) {
    try {
      change(attempt);
      return std::nullopt;
    } catch (const Store::Repeated&) {
      earlier = receipts.Find(receipt, /*thorough=*/true);
      if (!earlier) return "";  // It has only just expired.
    } catch (const Refusal&) {
      // The cause may be what another attempt has changed since this one began.
      earlier = receipts.Find(receipt, /*thorough=*/true);
      if (!earlier) throw;
    }
  }
  if (earlier->request_digest != receipt.request_digest) {
    throw Refusal::Invalid("the request id was used for a different request", {"request_id"});
  }
  return std::move(earlier->results);
}

Refusal ResultsLost() {
  return {v1::REASON_RESULTS_LOST,
          "an earlier attempt at this request stored all that it was to keep, but the server no "
          "longer has its other results"};
}

}  // namespace belvedere::server
