#include <google/protobuf/util/time_util.h>

#include <chrono>
#include <string>
#include <utility>

#include "server/codec/decode.h"
#include "server/codec/encode.h"
#include "server/codec/records.h"
#include "server/handlers/batch.h"
#include "server/handlers/handlers.h"
#include "server/handlers/once.h"

namespace belvedere::server::handlers {
namespace {

using google::protobuf::util::TimeUtil;
using std::chrono::nanoseconds;

constexpr std::chrono::days kLongestIdleTtl(3650);
// So that a page of them is no larger than a response may be by default.
constexpr std::size_t kLargestSummary = 1 << 18;

nanoseconds DecodeTtl(const v1::Session& session) {
  if (!session.has_idle_ttl()) return std::chrono::hours(1);
  const std::chrono::seconds whole(session.idle_ttl().seconds());
  const nanoseconds part(session.idle_ttl().nanos());
  // The seconds are bounded first, so that the sum cannot overflow.
  if (whole.count() < 0 || whole > kLongestIdleTtl || part.count() < 0 ||
      (whole + part).count() == 0 || whole + part > kLongestIdleTtl) {
    throw Refusal::Invalid("the time to live must be positive, and at most 3650 days",
                           {"session.idle_ttl"});
  }
  return whole + part;
}

google::protobuf::Timestamp EncodeTime(Time time) {
  return TimeUtil::NanosecondsToTimestamp(nanoseconds(time.time_since_epoch()).count());
}

v1::Session EncodeSession(v1::Session summary, Time expire_time) {
  *summary.mutable_expire_time() = EncodeTime(expire_time);
  return summary;
}

v1::StoredValue EncodeValue(const Session& session, std::string_view id, bool saved) {
  v1::StoredValue out;
  out.set_name(ValueName(session.id(), id));
  out.set_retention(saved ? v1::RETENTION_SAVED : v1::RETENTION_SCRATCH);
  return out;
}

Registry::Lease Create(Call& call, const v1::Session& wanted, Store::Creation creation) {
  const nanoseconds ttl = DecodeTtl(wanted);
  const Subject subject = DecodeSubject(wanted);
  if (creation.name.id.empty()) creation.name.id = NewSessionId();

  v1::Session summary = Summarize(subject, wanted);
  summary.set_name(SessionName(creation.name.id));
  *summary.mutable_idle_ttl() = TimeUtil::NanosecondsToDuration(ttl.count());
  summary.set_plan_note(Prepare(subject, summary).value_or(""));
  *summary.mutable_create_time() = EncodeTime(call.options().clock());
  if (summary.ByteSizeLong() > kLargestSummary) {
    throw Refusal::Invalid(
        "the names of the variables take more than 256 KiB",
        {"session." +
         v1::Session::descriptor()->FindFieldByNumber(summary.subject_case())->name()});
  }
  call.ThrowIfCancelled();
  return call.sessions().Add(creation, summary, subject);
}

}  // namespace

v1::CreateSessionResponse CreateSession(Call& call, const v1::CreateSessionRequest& request) {
  if (!request.session_id().empty()) {
    At({"session_id"}, [&] { CheckSessionId(request.session_id()); });
  }
  CheckRequestId(request.request_id());
  // The request has no map, so equal requests serialize alike.
  const Store::Creation creation = {
      .name = call.Own(request.session_id()),
      .request_id = request.request_id(),
      .request_digest = request.request_id().empty() ? "" : Digest(request.SerializeAsString())};
  std::optional<Registry::Lease> earlier = call.sessions().Recall(creation);
  const Session& session =
      call.Hold(earlier ? *std::move(earlier) : Create(call, request.session(), creation));

  v1::CreateSessionResponse response;
  *response.mutable_session() = EncodeSession(session.summary(), call.expire_time());
  return response;
}

v1::UploadSessionResponse UploadSession(Call& call, const v1::UploadSessionRequest& request) {
  v1::UploadSessionResponse response;
  *response.mutable_session() = CreateSession(call, request.part()).session();
  return response;
}

v1::GetSessionResponse GetSession(Call& call, const v1::GetSessionRequest& request) {
  Session& session = call.Open(request.name(), {"name"});
  v1::GetSessionResponse response;
  *response.mutable_session() = EncodeSession(session.summary(), call.expire_time());
  if (request.has_format()) {
    Encoder encoder(DecodeTriangularFormat(request.format()), call.options().max_message_bytes);
    AddContent(*response.mutable_session(), session.subject(), encoder);
  }
  return response;
}

v1::ListSessionsResponse ListSessions(Call& call, const v1::ListSessionsRequest& request) {
  const Page page("sessions", request.page_size(), request.page_token());
  auto listings = call.sessions().List({call.identity(), page.after()}, page.lookahead());
  v1::ListSessionsResponse response;
  response.set_next_page_token(page.Close(listings, [](const auto& last) { return last.id; }));
  for (const auto& [id, summary, expire_time] : listings) {
    *response.add_sessions() = EncodeSession(SummaryOf(id, summary), expire_time);
  }
  return response;
}

v1::DeleteSessionResponse DeleteSession(Call& call, const v1::DeleteSessionRequest& request) {
  ChangeOnce(call, request, request.request_id(), [&](Attempt& attempt) {
    At({"name"},
       [&] { call.sessions().Delete(call.Own(ParseSessionName(request.name())), attempt); });
  });
  return {};
}

v1::GetValueResponse GetValue(Call& call, const v1::GetValueRequest& request) {
  const ValuePath path = At({"name"}, [&] { return ParseValueName(request.name()); });
  Session& session = call.Open(path.session, {"name"});
  Encoder encoder(DecodeFormat(request.format()), call.options().max_message_bytes);
  const std::optional<StoredValue> value = session.values().Find(path.value_id, session.tower());
  if (!value) throw ValueNotFound(path.value_id, {"name"});

  v1::GetValueResponse response;
  *response.mutable_value() = EncodeValue(session, path.value_id, value->saved);
  *response.mutable_value()->mutable_element() = encoder.Encode(value->element);
  return response;
}

v1::ListValuesResponse ListValues(Call& call, const v1::ListValuesRequest& request) {
  Session& session = call.Open(request.parent(), {"parent"});
  const Page page(request.parent(), request.page_size(), request.page_token());
  auto values = session.values().List(page.after(), page.lookahead());
  v1::ListValuesResponse response;
  response.set_next_page_token(page.Close(values, [](const auto& last) { return last.first; }));
  for (const auto& [id, saved] : values) *response.add_values() = EncodeValue(session, id, saved);
  return response;
}

v1::DeleteValueResponse DeleteValue(Call& call, const v1::DeleteValueRequest& request) {
  const ValuePath path = At({"name"}, [&] { return ParseValueName(request.name()); });
  ChangeOnce(call, request, request.request_id(), [&](Attempt& attempt) {
    Session& session = call.Open(path.session, {"name"});
    attempt.Prepare();
    if (!session.values().Erase(path.value_id, attempt))
      throw ValueNotFound(path.value_id, {"name"});
  });
  return {};
}

v1::GetRetryWindowResponse GetRetryWindow(Call& call,
                                          const v1::GetRetryWindowRequest& /*request*/) {
  v1::GetRetryWindowResponse response;
  *response.mutable_window() =
      TimeUtil::NanosecondsToDuration(call.sessions().receipts().RetryWindow().count());
  return response;
}

}  // namespace belvedere::server::handlers
