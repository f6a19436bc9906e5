// What a command works with: its arguments, the service, its input and its output.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <utility>
#include <vector>

#include "belvedere/client.h"
#include "client/command/context/arguments.h"
#include "client/command/context/environment.h"
#include "client/command/output/diagnostics.h"
#include "client/command/output/printer.h"

namespace belvedere::command {

class Context {
 public:
  Context(const Arguments& arguments, const Environment& environment);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  // Deletes the temporary session, if there is one.
  ~Context();

  const Arguments& arguments() const { return arguments_; }
  const SourceNames& sources() const { return sources_; }
  Printer& printer() { return *printer_; }
  std::istream& in() const { return environment_.in; }
  std::ostream& out() const { return environment_.out; }
  std::ostream& err() const { return environment_.err; }
  bool is_interactive() const { return environment_.interactive; }
  std::unique_ptr<Printer> NewPrinter() const;

  // Connects to the server, or starts the service in this process, at the first call.
  // From then on Ctrl-C cancels the call in progress, and a terminal shows the time that has
  // passed.
  const client::Client& Service();
  bool is_interrupted() const { return stop_.stop_requested(); }
  // For the line of progress. `passes` are those that a program has finished.
  void ReportProgress(const v1::Progress& work, std::uint64_t passes = 0);
  // For a command that goes on after Ctrl-C: the token is for the calls between the two.
  std::stop_token BeginWork();
  void EndWork() const;

  // Each gives the text for a `field` of a request, and remembers where it came from.
  std::string ReadFile(const std::string& path, const std::string& field);
  // `word` is an expression, which messages will call `name`, or @FILE.
  std::string ReadExpression(const std::string& word, const std::string& name,
                             const std::string& field);

  // The text of --field, for the `field` of a request.
  std::string ReadField();

  // For a field whose text came from somewhere else.
  void NameSource(const std::string& field, std::string name, std::uint64_t added_lines = 0) {
    sources_[field] = {std::move(name), added_lines};
  }

  // What the options ask for.
  v1::Format Format(v1::Representation representation = v1::REPRESENTATION_TRIANGULAR) const;
  v1::Workload Workload() const;

  // The resource name of the session of --session, or of a temporary one for -t.
  std::string OpenSession();
  // A request for a session that is to be temporary, without its subject.
  static v1::CreateSessionRequest TemporaryCreation();
  // Completes the request with the tower of -t and the plan, and sends it.
  v1::Session CreateSession(v1::CreateSessionRequest request);
  // Makes a session the temporary one, or leaves none.
  void DeleteAtExit(std::optional<std::string> session) { temporary_session_ = std::move(session); }
  // All the values of a session, without their elements.
  std::vector<v1::StoredValue> ListValues(const std::string& session);
  // Refuses to go on without a server: a session in this process would end with it.
  void RequireServer() const;

  // Throws if the output could not be written.
  void Flush();
  // On standard error.
  void Note(const std::string& sentence);

 private:
  const Arguments& arguments_;
  const Environment& environment_;
  std::unique_ptr<Printer> printer_;
  SourceNames sources_;  // Where the text of each field of the requests came from.
  bool read_standard_input_ = false;
  std::string roots_found_;  // For the line of progress, where it stays between reports.
  std::stop_token stop_;
  std::optional<client::Client> client_;
  std::optional<std::string> temporary_session_;  // Its resource name.
};

// The resource name of a session, from its id or from the name itself.
std::string SessionName(const std::string& word);

}  // namespace belvedere::command
