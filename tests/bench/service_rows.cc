// The rows that need the service: a whole command, and single small products over loopback, beside
// a server that only echoes the same requests. With the argument --echo, this program is that
// server.
#include <absl/synchronization/mutex.h>
#include <fcntl.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server_builder.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <iostream>
#include <string>
#include <vector>

#include "belvedere/client.h"
#include "belvedere/v1/service.grpc.pb.h"
#include "client/load/driver.h"
#include "client/load/target.h"
#include "tests/bench/driver.h"
#include "tests/bench/report.h"
#include "tests/support/process.h"

namespace belvedere::bench {
namespace {

// The least that gRPC can do: one thread, which answers where it polls.
void ServeEchoes() {
  using Service = v1::BelvedereService::AsyncService;
  struct Echo {
    Echo(Service& service, grpc::ServerCompletionQueue& queue) {
      service.RequestMultiply(&context, &request, &writer, &queue, &queue, this);
    }
    grpc::ServerContext context;
    v1::MultiplyRequest request;
    grpc::ServerAsyncResponseWriter<v1::MultiplyResponse> writer{&context};
    bool answered = false;
  };
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);  // As in our server.
  Service service;
  grpc::ServerBuilder builder;
  int port = 0;
  builder.RegisterService(&service).AddListeningPort("127.0.0.1:0",
                                                     grpc::InsecureServerCredentials(), &port);
  const auto queue = builder.AddCompletionQueue();
  const auto server = builder.BuildAndStart();
  std::cout << "listening on 127.0.0.1:" << port << '\n' << std::flush;
  new Echo(service, *queue);
  void* tag = nullptr;
  for (bool ok = false; queue->Next(&tag, &ok);) {
    auto* echo = static_cast<Echo*>(tag);
    if (std::exchange(echo->answered, true)) {
      delete echo;
      continue;
    }
    new Echo(service, *queue);
    v1::MultiplyResponse response;
    *response.add_results() = echo->request.products(0).left();
    echo->writer.Finish(response, grpc::Status::OK, echo);
  }
}

std::string AddressOf(const test::Process& server) {
  const std::string line = server.ReadLine();
  return line.substr(line.rfind(' ') + 1);
}

double SecondsPerCall(const std::string& address, std::size_t count,
                      const v1::MultiplyRequest& request, const std::vector<std::string>& answer) {
  std::vector<client::Client> clients;
  while (clients.size() < count) clients.emplace_back(address).Multiply(request);
  const load::Tally tally = load::Drive(
      {.clients = count, .rate = {}, .count = {}, .time = load::Seconds(2)}, [&](std::size_t i) {
        const bool right = load::Fingerprints(clients[i].Multiply(request).results()) == answer;
        return load::Outcome{
            "call", right ? load::Outcome::Verdict::kRight : load::Outcome::Verdict::kWrong};
      });
  Check(tally.wrong.empty(), "a product over loopback");
  return tally.elapsed.count() / static_cast<double>(tally.latencies.at("call").count());
}

void CallRateRows(Run& /*run*/) {
  const test::Folder folder;
  const test::Process server({BELVEDERE_SERVER, "--listen", "127.0.0.1:0", "--data-dir",
                              folder.Path("data"), "--metrics", "127.0.0.1:0"});
  const test::Process echo({"/proc/self/exe", "--echo"});
  const std::string our_address = AddressOf(server);
  const std::string echo_address = AddressOf(echo);

  std::mt19937_64 random(1);
  const load::Target target(load::RandomTower(4, random), "s", 1, {}, random);
  client::Client(our_address).CreateSession(target.creation);
  const auto& [request, product] = target.products.front();
  v1::MultiplyResponse echoed;
  *echoed.add_results() = request.products(0).left();

  for (const std::size_t clients : {1, 4, 16, 64}) {
    std::vector<double> ours;
    std::vector<double> theirs;
    while (ours.size() < 5) {
      ours.push_back(SecondsPerCall(our_address, clients, request, product));
      theirs.push_back(
          SecondsPerCall(echo_address, clients, request, load::Fingerprints(echoed.results())));
    }
    std::ranges::sort(ours);
    std::ranges::sort(theirs);
    Compare(Row::kCallRate, "a call for one product, 2^4, clients: " + std::to_string(clients),
            ours[2], "an echo", theirs[2], {Target::Kind::kFaster, 0.7, "× the rate"});
  }
}

// The processor time of all children that have ended.
double SecondsOfChildren() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

// Of a command that prints one short line. It is spawned, since a forked child would be charged for
// taking down its copy of this process.
std::string OutputOf(std::vector<std::string> words) {
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  std::array<int, 2> ends{};
  Check(pipe2(ends.data(), O_CLOEXEC) == 0, "a pipe");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  pid_t child = 0;
  const int error = posix_spawn(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  int status = 0;
  Check(error == 0 && waitpid(child, &status, 0) == child && status == 0, "the command's status");
  std::array<char, 256> line{};
  const ssize_t length = read(ends[0], line.data(), line.size());
  close(ends[0]);
  return {line.data(), static_cast<std::size_t>(std::max<ssize_t>(length, 0))};
}

void StartUpRow(Run& /*run*/) {
  constexpr std::size_t kRuns = 41;
  const test::Folder folder;
  folder.Write("tiny.tower", "field QQ; root a: a^2 - 2");
  std::vector<double> seconds;
  while (seconds.size() < kRuns) {
    const double before = SecondsOfChildren();
    const std::string answer =
        OutputOf({BELVEDERE_COMMAND, "calc", "-t", folder.Path("tiny.tower"), "1/(1 + a)"});
    Check(answer == "a - 1\n", "the command");
    seconds.push_back(SecondsOfChildren() - before);
  }
  std::ranges::sort(seconds);
  Figure(Row::kStartUp, "`belvedere calc` in a quadratic field",
         Seconds(seconds.front()) + " to " + Seconds(seconds.back()), 1e3 * seconds[kRuns / 2],
         Target::AtMost(20, "ms"));
}

}  // namespace
}  // namespace belvedere::bench

int main(int argc, char** argv) {
  namespace bench = belvedere::bench;
  if (argc == 2 && std::string(argv[1]) == "--echo") {
    bench::ServeEchoes();
    return 0;
  }
  return bench::Drive({argv + 1, argv + argc}, {{bench::StartUpRow, {bench::Row::kStartUp}},
                                                {bench::CallRateRows, {bench::Row::kCallRate}}});
}
