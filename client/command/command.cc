#include "client/command/command.h"

#include <exception>
#include <optional>

#include "client/command/context.h"
#include "client/command/failure.h"

namespace belvedere::command {
namespace {

ExitStatus Report(const std::string& message, ExitStatus status, std::ostream& err) {
  if (!message.empty()) err << "belvedere: " << Printable(message) << '\n';
  if (status == ExitStatus::kWrongUsage) err << "--help lists the commands and their options.\n";
  return status;
}

ExitStatus Report(const client::CallError& failure, const Context& context, std::ostream& err) {
  const v1::Error& error = failure.error();
  const std::string& server = context.arguments().server;
  switch (error.reason()) {
    case v1::REASON_UNSPECIFIED:
      if (failure.code() == grpc::RESOURCE_EXHAUSTED) {
        return Report("the size of the request passes the limit that --max-message-bytes raises: " +
                          error.message(),
                      ExitStatus::kRefused, err);
      }
      return Report((failure.code() == grpc::UNAVAILABLE ? "cannot reach the server " + server
                                                         : std::string("the call failed")) +
                        ": " + error.message(),
                    ExitStatus::kServerFailed, err);
    case v1::REASON_CANCELLED:
    case v1::REASON_OVERLOADED:
    case v1::REASON_INTERNAL:
      return Report(error.message(), ExitStatus::kServerFailed, err);
    default:
      err << Explain(error, context.sources());
      return ExitStatus::kRefused;
  }
}

ExitStatus Execute(const std::vector<std::string>& words, const Environment& environment) {
  const std::optional<Arguments> arguments =
      ParseArguments(words, environment.server, environment.out);
  if (!arguments) return ExitStatus::kSuccess;
  Context context(*arguments, environment);
  try {
    arguments->command(context);
  } catch (const client::CallError& failure) {
    return Report(failure, context, environment.err);
  }
  context.Flush();
  return ExitStatus::kSuccess;
}

}  // namespace

int Main(const std::vector<std::string>& words, const Environment& environment) {
  ExitStatus status = ExitStatus::kSuccess;
  try {
    status = Execute(words, environment);
  } catch (const Failure& failure) {
    status = Report(failure.what(), failure.status(), environment.err);
  } catch (const std::exception& error) {
    status = Report(error.what(), ExitStatus::kServerFailed, environment.err);
  }
  return static_cast<int>(status);
}

}  // namespace belvedere::command
