// belvedere-server: serves until SIGTERM or SIGINT.
#include <CLI/CLI.hpp>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <pthread.h>

#include <csignal>
#include <cstdlib>
#include <exception>
#include <filesystem>
#include <iostream>
#include <locale>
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

// As the XDG Base Directory Specification has it.
std::filesystem::path DefaultDataDir() {
  const auto folder = [](const char* variable) {
    const char* value = std::getenv(variable);
    return std::filesystem::path(value != nullptr && *value == '/' ? value : "");
  };
  if (const auto data = folder("XDG_DATA_HOME"); !data.empty()) return data / "belvedere";
  if (const auto home = folder("HOME"); !home.empty()) return home / ".local/share/belvedere";
  throw std::invalid_argument("HOME is not set, so the store needs a --data-dir");
}

// --max-degree is also BELVEDERE_MAX_DEGREE.
void AllowEnvironment(CLI::App& app) {
  for (CLI::Option* option : app.get_options()) {
    if (option == app.get_help_ptr() || option == app.get_version_ptr()) continue;
    std::string name = "BELVEDERE_" + option->get_lnames().front();
    for (char& c : name) c = c == '-' ? '_' : std::toupper(c, std::locale::classic());
    option->envname(name);
  }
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
  const CLI::Option* data_dir =
      app.add_option("--data-dir", options.data_dir,
                     "The folder of the store; the default is ~/.local/share/belvedere")
          ->type_name("FOLDER");
  app.add_option("--max-store-bytes", options.max_store_bytes, "Bytes in the store")
      ->transform(WholeNumber(1, std::uint64_t{1} << 62))
      ->type_name("N")
      ->capture_default_str();
  app.add_option("--max-sessions", options.max_sessions, "Sessions at one time")
      ->transform(WholeNumber(1, 1'000'000'000))
      ->type_name("N")
      ->capture_default_str();
  app.add_option("--workers", options.workers, "Threads that compute")
      ->transform(WholeNumber(1, 1024))
      ->type_name("N")
      ->capture_default_str();
  app.add_option("--queue-length", options.queue_length, "Calls that may wait for a worker")
      ->transform(WholeNumber(1, 1'000'000))
      ->type_name("N")
      ->capture_default_str();
  AddLimitFlags(app, options, "Limits");
  AllowEnvironment(app);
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
    if (data_dir->count() == 0) options.data_dir = DefaultDataDir();
    if (options.data_dir.empty()) throw std::invalid_argument("--data-dir needs a folder");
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
