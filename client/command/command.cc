// Parses the words, calls the command, and turns each kind of failure into a message and an exit
// status.
#include "client/command/command.h"

#include <exception>
#include <optional>

#include "client/cli/failure.h"
#include "client/command/command_line.h"
#include "client/command/context/context.h"

namespace belvedere::command {
namespace {

using cli::ExitStatus;
using cli::Failure;

ExitStatus Report(const Failure& failure, std::ostream& err) {
  if (*failure.what() != '\0') err << Printable(failure.Line("belvedere")) << '\n';
  if (failure.status() == ExitStatus::kWrongUsage) {
    err << "--help lists the commands and their options.\n";
  }
  return failure.status();
}

ExitStatus Report(const client::CallError& error, const Context& context, std::ostream& err) {
  if (IsRefusal(error.error())) {
    err << Explain(error.error(), context.sources());
    return ExitStatus::kRefused;
  }
  switch (error.error().reason()) {
    case v1::REASON_UNSPECIFIED:
      return Report(cli::TransportFailure(error, context.arguments().connection), err);
    case v1::REASON_UNAUTHENTICATED:
      return Report({ExitStatus::kServerFailed,
                     std::string(error.what()) + "; give --token-file, or set BELVEDERE_TOKEN"},
                    err);
    default:
      return Report({ExitStatus::kServerFailed, error.what()}, err);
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
    if (context.is_interrupted()) return ExitStatus::kRefused;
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
    status = Report(failure, environment.err);
  } catch (const std::exception& error) {
    status = Report({ExitStatus::kServerFailed, error.what()}, environment.err);
  }
  return static_cast<int>(status);
}

}  // namespace belvedere::command
