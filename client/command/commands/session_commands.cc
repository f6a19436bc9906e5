// The commands below `session`.
#include <string>
#include <utility>
#include <vector>

#include "client/cli/text_file.h"
#include "client/command/commands/archive.h"
#include "client/command/commands/commands.h"
#include "client/command/context/context.h"
#include "proto/text.h"

namespace belvedere::command {
namespace {

// Stores the values under their names, in requests of about kBatchBytes, or of one larger value.
void Upload(Context& context, const std::string& session, std::vector<v1::StoredValue> values) {
  constexpr std::size_t kBatchBytes = 1 << 20;
  for (auto value = values.begin(); value != values.end();) {
    v1::ConvertRequest request;
    request.set_session(session);
    std::size_t bytes = 0;
    do {
      bytes += value->ByteSizeLong();
      v1::ConvertRequest::Conversion& item = *request.add_conversions();
      *item.mutable_operand() = std::move(*value->mutable_element());
      item.mutable_keep()->set_value_id(IdOf(value->name()));
      item.mutable_keep()->set_retention(value->retention());
    } while (++value != values.end() && bytes + value->ByteSizeLong() <= kBatchBytes);
    context.Service().Convert(request);
  }
}

}  // namespace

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
  const auto create = [&] {
    if (arguments.points_file) return CreatePointSession(context, std::move(request));
    if (arguments.contact_file)
      return CreateContactSession(context, *arguments.contact_file, std::move(request));
    return context.CreateSession(std::move(request));
  };
  context.printer().CreatedSession(create());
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
  context.printer().StoredValues(
      context.ListValues(SessionName(context.arguments().operands.front())));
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

void SessionExport(Context& context) {
  context.RequireServer();
  v1::GetSessionRequest request;
  request.set_name(SessionName(context.arguments().operands.front()));
  request.mutable_format()->set_encoding(v1::ENCODING_PACKED);
  ArchiveWriter archive(context.out(), context.Service().GetSession(request).session());
  for (const v1::StoredValue& listed : context.ListValues(request.name())) {
    v1::GetValueRequest fetch;
    fetch.set_name(listed.name());
    *fetch.mutable_format() = request.format();
    try {
      archive.Add(context.Service().GetValue(fetch).value());
    } catch (const client::CallError& failure) {
      if (failure.error().reason() != v1::REASON_VALUE_NOT_FOUND) throw;
      context.Note(IdOf(listed.name()) + " was dropped during the export, and is left out");
    }
    context.Flush();
  }
  archive.Close();
}

void SessionImport(Context& context) {
  context.RequireServer();
  const std::vector<std::string>& operands = context.arguments().operands;
  Archive archive = ReadArchive(cli::ReadText(operands.front(), context.in(), UINT64_MAX),
                                cli::FileName(operands.front()));
  v1::CreateSessionRequest request;
  request.set_session_id(operands.size() > 1 ? wire::ToUtf8(operands[1])
                                             : IdOf(archive.session.name()));
  *request.mutable_session() = std::move(archive.session);
  const v1::Session session = context.Service().CreateSession(request).session();
  // A failure from here on must leave no half of a session behind.
  context.DeleteAtExit(session.name());
  Upload(context, session.name(), std::move(archive.values));
  context.DeleteAtExit(std::nullopt);
  context.printer().CreatedSession(session);
}

}  // namespace belvedere::command
