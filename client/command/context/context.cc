#include "client/command/context/context.h"

#include <cerrno>
#include <chrono>
#include <limits>
#include <utility>

#include "client/cli/failure.h"
#include "client/cli/text_file.h"
#include "client/command/context/console.h"
#include "client/command/context/own_service.h"
#include "client/command/context/tower_text.h"
#include "proto/text.h"
#include "server/codec/names.h"

namespace belvedere::command {
namespace {

// This ends a temporary session if the command is killed before it can delete it.
constexpr std::chrono::seconds kTemporaryTtl = std::chrono::minutes(10);
constexpr std::chrono::seconds kCleanupTimeout(5);

// "3 of 7", or "3" if no bound is known.
std::string CountText(const v1::Progress::Count& count) {
  std::string text = std::to_string(count.done());
  if (count.most() != 0) text += " of " + std::to_string(count.most());
  return text;
}

}  // namespace

Context::Context(const Arguments& arguments, const Environment& environment)
    : arguments_(arguments), environment_(environment), printer_(NewPrinter()) {}

Context::~Context() {
  // A session in this process ends with it.
  if (!temporary_session_ || arguments_.connection.server.empty()) return;
  try {
    v1::DeleteSessionRequest request;
    request.set_name(*temporary_session_);
    const std::stop_source regardless;
    client_->DeleteSession(request, {.timeout = kCleanupTimeout, .stop = regardless.get_token()});
  } catch (const std::exception&) {
    Note(*temporary_session_ + " could not be deleted, and is left to expire");
  }
}

std::unique_ptr<Printer> Context::NewPrinter() const {
  return arguments_.json ? MakeJsonPrinter(out()) : MakeTextPrinter(out());
}

const client::Client& Context::Service() {
  if (client_) return *client_;
  const cli::ConnectionSettings& connection = arguments_.connection;
  client::ClientOptions settings =
      connection.server.empty() ? client::ClientOptions() : cli::ReadClientOptions(connection);
  if (environment_.console != nullptr) settings.stop = stop_ = environment_.console->Begin();
  if (!connection.server.empty()) return client_.emplace(connection.server, settings);
  if (connection.timeout_seconds != 0)
    settings.timeout = std::chrono::seconds(connection.timeout_seconds);
  return client_.emplace(NewOwnService(arguments_.service), settings);
}

void Context::ReportProgress(const v1::Progress& work, std::uint64_t passes) {
  if (environment_.console == nullptr) return;
  if (work.has_roots()) roots_found_ = ", " + CountText(work.roots()) + " roots";
  const std::string pass = passes == 0 ? "" : ", pass " + std::to_string(passes + 1);
  // The line has room for one more count, and this is the order from the outermost work inwards.
  std::string passing;
  if (work.has_precision_bits()) {
    passing = ", precision " + CountText(work.precision_bits()) + " bits";
  } else if (work.has_factor_degrees()) {
    passing = ", factors to degree " + CountText(work.factor_degrees());
  } else if (work.has_primes()) {
    passing = ", prime " + CountText(work.primes());
  }
  environment_.console->Report(pass + roots_found_, std::move(passing));
}

std::stop_token Context::BeginWork() {
  Service();
  if (environment_.console != nullptr) stop_ = environment_.console->Begin();
  return stop_;
}

void Context::EndWork() const {
  if (environment_.console != nullptr) environment_.console->End();
}

std::string Context::ReadFile(const std::string& path, const std::string& field) {
  if (path.empty()) cli::WrongUsage("a file name is empty");
  if (path == "-" && std::exchange(read_standard_input_, true)) {
    cli::WrongUsage("standard input can be read only once");
  }
  NameSource(field, cli::FileName(path));
  // A server's own limit is not known here, but none is above protobuf's.
  return cli::ReadText(path, environment_.in,
                       arguments_.connection.server.empty() ? arguments_.service.max_message_bytes
                                                            : std::numeric_limits<int>::max());
}

std::string Context::ReadExpression(const std::string& word, const std::string& name,
                                    const std::string& field) {
  if (word.starts_with('@')) return ReadFile(word.substr(1), field);
  NameSource(field, name);
  return wire::ToUtf8(word);
}

std::string Context::ReadField() {
  const std::string name = arguments_.field.value_or("");
  if (name.empty()) cli::WrongUsage("--field is empty; give QQ, or GF(p)");
  NameSource("field", "--field");
  return wire::ToUtf8(name);
}

v1::Format Context::Format(v1::Representation representation) const {
  v1::Format format;
  format.set_representation(representation);
  format.set_variable(wire::ToUtf8(arguments_.variable));
  format.set_signed_residues(arguments_.signed_residues);
  format.set_digits(
      static_cast<std::uint32_t>(std::min<std::uint64_t>(arguments_.digits, UINT32_MAX)));
  return format;
}

v1::Workload Context::Workload() const {
  v1::Workload workload;
  workload.set_one_shot_products(arguments_.one_shot_products);
  workload.set_stored_products(arguments_.stored_products);
  return workload;
}

std::string Context::OpenSession() {
  if (arguments_.session_id) {
    RequireServer();
    if (arguments_.plan != v1::PLAN_UNSPECIFIED) {
      Note("--plan has no effect here: a session keeps the plan that it was created with");
    }
    return SessionName(*arguments_.session_id);
  }
  return temporary_session_.emplace(CreateSession(TemporaryCreation()).name());
}

v1::CreateSessionRequest Context::TemporaryCreation() {
  v1::CreateSessionRequest request;
  request.set_session_id("temporary-" + server::NewSessionId());
  request.mutable_session()->mutable_idle_ttl()->set_seconds(kTemporaryTtl.count());
  return request;
}

v1::Session Context::CreateSession(v1::CreateSessionRequest request) {
  if (!arguments_.tower_file) cli::WrongUsage("a tower is needed: give -t FILE");
  v1::Session& wanted = *request.mutable_session();
  wanted.mutable_tower()->set_text(
      ReadTowerText(*this, *arguments_.tower_file, "session.tower", Programs::kAsTowers).text);
  wanted.set_plan(arguments_.plan);
  v1::Session session = Service().CreateSession(request).session();
  if (!session.plan_note().empty()) Note(session.plan_note());
  return session;
}

std::vector<v1::StoredValue> Context::ListValues(const std::string& session) {
  std::vector<v1::StoredValue> values;
  v1::ListValuesRequest request;
  request.set_parent(session);
  do {
    const v1::ListValuesResponse page = Service().ListValues(request);
    values.insert(values.end(), page.values().begin(), page.values().end());
    request.set_page_token(page.next_page_token());
  } while (!request.page_token().empty());
  return values;
}

void Context::RequireServer() const {
  if (arguments_.connection.server.empty()) {
    cli::WrongUsage("sessions live on a server: give --server HOST:PORT, or set BELVEDERE_SERVER");
  }
}

void Context::Flush() {
  if (environment_.out.flush()) return;
  // A reader that has seen enough and closed the pipe needs no message.
  throw cli::Failure(cli::ExitStatus::kRefused,
                     errno == EPIPE ? "" : "standard output could not be written");
}

void Context::Note(const std::string& sentence) {
  environment_.err << "belvedere: note: " << Printable(sentence) << '\n';
}

std::string SessionName(const std::string& word) {
  return wire::ToUtf8(word.starts_with("sessions/") ? word : server::SessionName(word));
}

}  // namespace belvedere::command
