// belvedere-load: puts load on a server, and checks every answer.
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <pthread.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <random>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "client/cli/connection_flags.h"
#include "client/cli/text_file.h"
#include "client/load/report.h"
#include "client/load/user.h"

namespace belvedere::load {
namespace {

struct Settings {
  cli::ConnectionSettings connection;
  std::string mix = "multiply=8,convert=1,evaluate=1";
  std::string tower_file;
  std::uint64_t levels = 4;
  std::uint64_t sessions = 1;
  std::uint64_t batch = 1;
  std::uint64_t clients = 4;
  std::uint64_t seed = 1;
  // 0 for none.
  std::uint64_t rate = 0;
  std::uint64_t count = 0;
  std::uint64_t seconds = 0;
  bool json = false;
};

std::optional<Settings> ReadSettings(int argc, char** argv) {
  constexpr std::uint64_t kMost = 1'000'000'000'000;
  Settings settings;
  settings.connection.timeout_seconds = 60;
  if (const char* server = std::getenv("BELVEDERE_SERVER")) settings.connection.server = server;
  CLI::App app("Puts load on a belvedere-server, and checks every answer.", "belvedere-load");
  app.set_version_flag("--version", "belvedere-load " BELVEDERE_VERSION);
  app.footer(
      "Example:\n  belvedere-load --server 127.0.0.1:50051 --clients 16 --rate 2000 --seconds 30");
  cli::AddNumber(app, "--clients", settings.clients, 1, 10'000, "Clients, each with a connection")
      ->capture_default_str();
  cli::AddNumber(app, "--rate", settings.rate, 1, kMost,
                 "Operations a second in all; without it, as fast as they are answered");
  cli::AddNumber(app, "--count", settings.count, 1, kMost, "Stop after so many operations");
  cli::AddNumber(app, "--seconds", settings.seconds, 1, 1'000'000,
                 "Stop after so long; 10, unless there is a count");
  app.add_option("--mix", settings.mix,
                 "Weights of multiply, convert, evaluate, store, session and invalid")
      ->type_name("KIND=N,...")
      ->capture_default_str();
  cli::AddNumber(app, "--sessions", settings.sessions, 1, 10'000, "Sessions that the clients share")
      ->capture_default_str();
  cli::AddNumber(app, "--levels", settings.levels, 0, 20, "Quadratic levels of their random towers")
      ->capture_default_str();
  app.add_option("-t,--tower", settings.tower_file, "A tower file, in place of those")
      ->type_name("FILE")
      ->excludes("--levels");
  cli::AddNumber(app, "--batch", settings.batch, 1, 100'000, "Products or conversions in a call")
      ->capture_default_str();
  cli::AddNumber(app, "--seed", settings.seed, 0, UINT64_MAX, "Of the towers, operands and choices")
      ->capture_default_str();
  app.add_flag("--json", settings.json, "Print the report as JSON");
  cli::AddConnectionFlags(app, settings.connection);
  if (!cli::Parse(app, argc, argv)) return std::nullopt;
  if (settings.connection.server.empty())
    cli::WrongUsage("give --server HOST:PORT, or set BELVEDERE_SERVER");
  return settings;
}

Mix ParseMix(const std::string& text) {
  Mix mix;
  for (const absl::string_view part : absl::StrSplit(text, ',')) {
    const std::pair<std::string, std::string> words = absl::StrSplit(part, absl::MaxSplits('=', 1));
    std::uint64_t weight = 1;
    if (std::ranges::count(User::Kinds(), words.first) == 0 ||
        (part != words.first && !absl::SimpleAtoi(words.second, &weight))) {
      cli::WrongUsage("--mix takes a list such as multiply=8,evaluate=1, and cannot read " +
                      std::string(part));
    }
    if (weight != 0) mix[words.first] = weight;
  }
  if (mix.empty()) cli::WrongUsage("--mix needs a weight that is not 0");
  return mix;
}

Schedule ScheduleOf(const Settings& settings) {
  Schedule schedule;
  schedule.clients = settings.clients;
  if (settings.rate != 0) schedule.rate = static_cast<double>(settings.rate);
  if (settings.count != 0) schedule.count = settings.count;
  if (settings.seconds != 0 || settings.count == 0)
    schedule.time = Seconds(settings.seconds != 0 ? settings.seconds : 10);
  return schedule;
}

Tower ReadTower(const std::string& path) {
  try {
    return Tower::Parse({path, cli::ReadText(path, std::cin, UINT32_MAX)}, Plan::kPlain);
  } catch (const Error& error) {
    const std::optional<Position>& at = error.position();
    cli::Refuse(cli::FileName(path) +
                    (at ? ':' + std::to_string(at->line) + ':' + std::to_string(at->column) : ""),
                error.what());
  }
}

std::vector<Target> MakeSubjects(const Settings& settings, const Mix& mix,
                                 const std::string& run_id) {
  std::mt19937_64 random(settings.seed);
  std::optional<Tower> given;
  if (!settings.tower_file.empty()) given = ReadTower(settings.tower_file);
  const Target::Needs needs = {mix.contains("multiply"), mix.contains("convert"),
                               mix.contains("evaluate")};
  std::vector<Target> targets;
  targets.reserve(settings.sessions);
  while (targets.size() < settings.sessions) {
    targets.emplace_back(given ? *given : RandomTower(settings.levels, random),
                         "load-" + run_id + '-' + std::to_string(targets.size()), settings.batch,
                         needs, random);
  }
  return targets;
}

// The first SIGINT or SIGTERM ends the run early, with its report. Called before any thread starts.
std::stop_token StopAtSignal() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  const std::stop_source source;
  std::thread([=] {
    int received = 0;
    sigwait(&signals, &received);
    source.request_stop();
    sigwait(&signals, &received);
    _exit(128 + received);
  }).detach();
  return source.get_token();
}

void Load(const Settings& settings) {
  const Mix mix = ParseMix(settings.mix);
  const client::ClientOptions options = cli::ReadClientOptions(settings.connection);
  const std::string run_id = std::to_string(std::random_device()());
  const std::vector<Target> targets = MakeSubjects(settings, mix, run_id);
  const std::stop_token stop = StopAtSignal();

  const client::Client owner(settings.connection.server, options);
  for (const Target& target : targets) owner.CreateSession(target.creation);
  std::vector<User> users;
  users.reserve(settings.clients);
  for (std::uint64_t i = 0; i < settings.clients; ++i) {
    const client::Client client(settings.connection.server, options);
    client.ListSessions({});  // So that no latency includes connecting.
    users.emplace_back(client, targets, mix, run_id + 'u' + std::to_string(i),
                       settings.seed + i + 1);
  }

  Tally tally =
      Drive(ScheduleOf(settings), [&](std::size_t i) { return users[i].Operate(); }, stop);
  bool audited = true;
  for (auto user = users.begin(); user != users.end() && audited; ++user) {
    const Outcome outcome = user->Audit();
    tally.Count(outcome);
    audited = outcome.verdict != Outcome::Verdict::kFailed;
  }
  std::cout << (settings.json ? JsonReport(tally) : TextReport(tally)) << std::flush;
  if (!tally.wrong.empty())
    throw cli::Failure(cli::ExitStatus::kRefused, "some answers were wrong");
  if (!audited)
    throw cli::Failure(cli::ExitStatus::kServerFailed,
                       "the server did not answer the final checks");
  if (tally.latencies.empty())
    throw cli::Failure(cli::ExitStatus::kServerFailed, "no operation was answered");
  for (const Target& target : targets) {
    v1::DeleteSessionRequest request;
    request.set_name(target.name);
    owner.DeleteSession(request);
  }
}

void Main(int argc, char** argv) {
  const std::optional<Settings> settings = ReadSettings(argc, argv);
  try {
    if (settings) Load(*settings);
  } catch (const client::CallError& error) {
    if (error.error().reason() == v1::REASON_UNSPECIFIED)
      throw cli::TransportFailure(error, settings->connection);
    throw cli::Failure(cli::ExitStatus::kServerFailed, error.what());
  }
}

}  // namespace
}  // namespace belvedere::load

int main(int argc, char** argv) {
  return belvedere::cli::RunProgram("belvedere-load", [&] { belvedere::load::Main(argc, argv); });
}
