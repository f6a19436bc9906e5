// belvedere-server: serves until SIGTERM or SIGINT.
#include <absl/synchronization/mutex.h>
#include <grpc/support/log.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <pthread.h>
#include <unistd.h>

#include <csignal>
#include <iostream>
#include <mutex>
#include <string>
#include <utility>

#include "client/cli/failure.h"
#include "core/base/isolation.h"
#include "core/field/allocation.h"
#include "server/main/log.h"
#include "server/main/metrics.h"
#include "server/main/settings.h"
#include "server/rpc/listener.h"
#include "server/rpc/server.h"

namespace belvedere::server {
namespace {

// While it lives, gRPC's errors go to the log. Its traces, which can show headers, go nowhere.
class LibraryLogs {
 public:
  explicit LibraryLogs(Log& log) {
    Direct(&log);
    gpr_set_log_function([](gpr_log_func_args* entry) {
      const std::scoped_lock lock(mutex);
      if (target != nullptr && entry->severity == GPR_LOG_SEVERITY_ERROR)
        target->Warning(entry->message);
    });
  }
  LibraryLogs(const LibraryLogs&) = delete;
  LibraryLogs& operator=(const LibraryLogs&) = delete;
  ~LibraryLogs() { Direct(nullptr); }

 private:
  static void Direct(Log* log) {
    const std::scoped_lock lock(mutex);
    target = log;
  }

  static inline std::mutex mutex;
  static inline Log* target = nullptr;
};

void Serve(Settings settings) {
  core::ExitWhenIntegerMemoryFails("belvedere-server", static_cast<int>(cli::ExitStatus::kRefused));
  // Before there are threads, connections or a cache.
  core::StartForkServer();

  // Threads inherit the mask, so only sigwait sees these signals.
  sigset_t stop;
  sigemptyset(&stop);
  sigaddset(&stop, SIGTERM);
  sigaddset(&stop, SIGINT);
  pthread_sigmask(SIG_BLOCK, &stop, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  RaiseDescriptorLimit();

  Log log(STDERR_FILENO);
  const LibraryLogs library_logs(log);
  Metrics metrics;
  settings.options.on_warning = [&](const std::string& message) { log.Warning(message); };
  settings.options.on_call = [&](CallReport call) {
    if (settings.metrics_address) metrics.Count(call);
    if (settings.log_calls || !call.fault.empty()) log.Call(std::move(call));
  };

  // Debian builds Abseil with this debugging aid, which takes a tenth of the time of a small call.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  // gRPC serves it to anyone, and parses its requests with none of our limits.
  const Security& security = settings.options.security;
  if (settings.address.IsLoopback() && security.tokens.empty()) {
    grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  }
  const Server server(settings.options, settings.address);
  std::shared_ptr<void> exposure;
  if (settings.metrics_address) exposure = metrics.Expose(*settings.metrics_address, server, log);
  std::cout << "listening on " << server.address()->ToString() << '\n';
  if (exposure) std::cout << "metrics on " << settings.metrics_address->ToString() << '\n';
  std::cout.flush();

  int received = 0;
  sigwait(&stop, &received);
  // A second signal ends the process without waiting for calls.
  pthread_sigmask(SIG_UNBLOCK, &stop, nullptr);
}

}  // namespace
}  // namespace belvedere::server

int main(int argc, char** argv) {
  return belvedere::cli::RunProgram("belvedere-server", [&] {
    if (auto settings = belvedere::server::ReadSettings(argc, argv))
      belvedere::server::Serve(*std::move(settings));
  });
}
