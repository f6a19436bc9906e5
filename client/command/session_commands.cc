#include <string>
#include <utility>
#include <vector>

#include "client/command/commands.h"
#include "client/command/context.h"
#include "proto/text.h"

namespace belvedere::command {

void SessionCreate(Context& context) {
  const Arguments& arguments = context.arguments();
  context.RequireServer();
  v1::CreateSessionRequest request;
  if (!arguments.operands.empty()) request.set_session_id(wire::ToUtf8(arguments.operands.front()));
  v1::Session& session = *request.mutable_session();
  *session.mutable_workload() = context.Workload();
  if (arguments.ttl_seconds > 0) {
    session.mutable_idle_ttl()->set_seconds(static_cast<std::int64_t>(arguments.ttl_seconds));
  }
  context.printer().CreatedSession(context.CreateSession(std::move(request)));
}

void SessionList(Context& context) {
  context.RequireServer();
  std::vector<v1::Session> sessions;
  v1::ListSessionsRequest request;
  do {
    const v1::ListSessionsResponse page = context.Service().ListSessions(request);
    sessions.insert(sessions.end(), page.sessions().begin(), page.sessions().end());
    request.set_page_token(page.next_page_token());
  } while (!request.page_token().empty());
  context.printer().Sessions(sessions);
}

void SessionShow(Context& context) {
  context.RequireServer();
  v1::GetSessionRequest request;
  request.set_name(SessionName(context.arguments().operands.front()));
  *request.mutable_format() = context.Format();
  context.printer().Session(context.Service().GetSession(request).session());
}

void SessionDelete(Context& context) {
  context.RequireServer();
  const std::vector<std::string>& ids = context.arguments().operands;
  for (const std::string& id : ids) {
    v1::DeleteSessionRequest request;
    request.set_name(SessionName(id));
    context.Service().DeleteSession(request);
  }
  context.printer().Deleted(ids);
}

void SessionValues(Context& context) {
  context.RequireServer();
  std::vector<v1::StoredValue> values;
  v1::ListValuesRequest request;
  request.set_parent(SessionName(context.arguments().operands.front()));
  do {
    const v1::ListValuesResponse page = context.Service().ListValues(request);
    values.insert(values.end(), page.values().begin(), page.values().end());
    request.set_page_token(page.next_page_token());
  } while (!request.page_token().empty());
  context.printer().StoredValues(values);
}

void SessionForget(Context& context) {
  context.RequireServer();
  const std::vector<std::string>& operands = context.arguments().operands;
  const std::vector<std::string> ids(operands.begin() + 1, operands.end());
  for (const std::string& id : ids) {
    v1::DeleteValueRequest request;
    request.set_name(SessionName(operands.front()) + "/values/" + wire::ToUtf8(id));
    context.Service().DeleteValue(request);
  }
  context.printer().Deleted(ids);
}

}  // namespace belvedere::command
