// belvedere-server: serves until SIGTERM or SIGINT.
#include <CLI/CLI.hpp>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <pthread.h>

#include <csignal>
#include <exception>
#include <iostream>
#include <stdexcept>
#include <string>

#include "server/flags.h"
#include "server/server.h"

namespace belvedere::server {
namespace {

constexpr int kFailed = 1;
constexpr int kWrongUsage = 2;

int Report(const std::exception& error, int status) {
  std::cerr << "belvedere-server: " << error.what() << '\n';
  return status;
}

void Serve(const Options& options, const Address& address) {
  // Threads inherit the mask, so only sigwait sees these signals.
  sigset_t stop;
  sigemptyset(&stop);
  sigaddset(&stop, SIGTERM);
  sigaddset(&stop, SIGINT);
  pthread_sigmask(SIG_BLOCK, &stop, nullptr);

  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  const Server server(options, address);
  std::cout << "listening on " << server.address()->ToString() << '\n' << std::flush;

  int received = 0;
  sigwait(&stop, &received);
  // A second signal ends the process without waiting for calls.
  pthread_sigmask(SIG_UNBLOCK, &stop, nullptr);
}

int Main(int argc, char** argv) {
  Options options;
  std::string listen = "127.0.0.1:50051";
  bool insecure = false;

  CLI::App app("Serves exact computation in towers of algebraic extensions over gRPC.",
               "belvedere-server");
  app.set_version_flag("--version", "belvedere-server " BELVEDERE_VERSION);
  app.add_option("--listen", listen, "The address to serve on; port 0 takes any free one")
      ->type_name("HOST:PORT")
      ->capture_default_str();
  app.add_flag("--insecure", insecure, "Allow an address beyond loopback");
  app.add_option("--workers", options.workers, "Threads that compute")
      ->transform(WholeNumber(1, 1024))
      ->type_name("N")
      ->capture_default_str();
  app.add_option("--queue-length", options.queue_length, "Calls that may wait for a worker")
      ->transform(WholeNumber(1, 1'000'000))
      ->type_name("N")
      ->capture_default_str();
  AddLimitFlags(app, options, "Limits");
  app.footer("Example:\n  belvedere-server --listen 127.0.0.1:50051 --max-degree 65536");

  Address address;
  try {
    app.parse(argc, argv);
    address = Address::Parse(listen);
    if (!address.IsLoopback() && !insecure) {
      throw std::invalid_argument(address.ToString() +
                                  " is not a loopback address, and the server neither encrypts nor "
                                  "authenticates; --insecure allows it");
    }
  } catch (const CLI::Success& done) {
    return app.exit(done);
  } catch (const std::exception& error) {
    return Report(error, kWrongUsage);
  }
  Serve(options, address);
  return 0;
}

}  // namespace
}  // namespace belvedere::server

int main(int argc, char** argv) {
  try {
    return belvedere::server::Main(argc, argv);
  } catch (const std::exception& error) {
    return belvedere::server::Report(error, belvedere::server::kFailed);
  }
}
