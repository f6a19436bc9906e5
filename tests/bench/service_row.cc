// Single small products over loopback, beside a server that only echoes the same requests.
// With the argument --echo, this program is that server.
#include <absl/synchronization/mutex.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server_builder.h>

#include <algorithm>
#include <iostream>
#include <string>
#include <vector>

#include "belvedere/client.h"
#include "belvedere/v1/service.grpc.pb.h"
#include "client/load/driver.h"
#include "client/load/target.h"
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

void ServiceRow(const std::string& self) {
  const test::Folder folder;
  const test::Process server({BELVEDERE_SERVER, "--listen", "127.0.0.1:0", "--data-dir",
                              folder.Path("data"), "--metrics", "127.0.0.1:0"});
  const test::Process echo({self, "--echo"});
  const std::string our_address = AddressOf(server);
  const std::string echo_address = AddressOf(echo);

  std::mt19937_64 random(1);
  const load::Target target(load::RandomTower(4, random), "s", 1, {}, random);
  client::Client(our_address).CreateSession(target.creation);
  const auto& [request, product] = target.products.front();
  v1::MultiplyResponse echoed;
  *echoed.add_results() = request.products(0).left();

  PrintHeader();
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
    Compare("16", "a call for one product, 2^4, clients: " + std::to_string(clients), ours[2],
            "an echo", theirs[2], {Target::Kind::kFaster, 0.7, "× the rate"});
  }
  PrintSummary();
}

}  // namespace
}  // namespace belvedere::bench

int main(int argc, char** argv) {
  try {
    argc > 1 ? belvedere::bench::ServeEchoes() : belvedere::bench::ServiceRow(argv[0]);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "belvedere-bench-service: " << error.what() << '\n';
    return 1;
  }
}
