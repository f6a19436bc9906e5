#include "server/main/settings.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <locale>
#include <string>

#include "client/cli/failure.h"
#include "client/cli/flags.h"
#include "server/main/credentials.h"
#include "server/main/probe.h"

namespace belvedere::server {
namespace {

// As the XDG Base Directory Specification has it.
std::filesystem::path DefaultDataDir() {
  const auto folder = [](const char* variable) {
    const char* value = std::getenv(variable);
    return std::filesystem::path(value != nullptr && *value == '/' ? value : "");
  };
  if (const auto data = folder("XDG_DATA_HOME"); !data.empty()) return data / "belvedere";
  if (const auto home = folder("HOME"); !home.empty()) return home / ".local/share/belvedere";
  cli::WrongUsage("HOME is not set, so the store needs a --data-dir");
}

// A quarter of the memory is for the cache. No one call, and no queue, is to take all the rest.
void FitToMemory(Options& options, std::uint64_t bytes) {
  const std::uint64_t quarter = bytes / 4;
  options.max_cache_bytes = quarter;
  options.max_queue_bytes = std::min(options.max_queue_bytes, quarter);
  options.limits.max_memory = std::min(options.limits.max_memory, 2 * quarter);
}

class Flags {
 public:
  Flags() {
    app_.set_version_flag("--version", "belvedere-server " BELVEDERE_VERSION);
    app_.footer(
        "Each setting is also a variable, as BELVEDERE_DATA_DIR for --data-dir.\n\n"
        "Example:\n  belvedere-server --listen 127.0.0.1:50051 --max-degree 65536");
    DeclareOperation();
    DeclareStore();
    DeclareSecurity();
    DeclareLimits();
    for (CLI::Option* option : app_.get_options()) {
      if (option == app_.get_help_ptr() || option == app_.get_version_ptr() ||
          option->check_lname("probe"))
        continue;
      std::string name = "BELVEDERE_" + option->get_lnames().front();
      for (char& c : name) c = c == '-' ? '_' : std::toupper(c, std::locale::classic());
      option->envname(name);
      // CLI11 would take it for unset, and a secret that is missing would turn a guard off.
      if (const char* value = std::getenv(name.c_str()); value != nullptr && *value == '\0') {
        cli::WrongUsage(name + " is set, but empty");
      }
    }
  }

  std::optional<Settings> Read(int argc, char** argv) {
    if (!cli::Parse(app_, argc, argv)) return std::nullopt;
    settings_.address = ReadAddress("--listen", listen_);
    if (!metrics_.empty()) settings_.metrics_address = ReadAddress("--metrics", metrics_);
    settings_.log_calls = !quiet_;
    if (probe_) {
      Probe(settings_.address, !files_.certificate.empty());
      return std::nullopt;
    }
    Options& options = settings_.options;
    options.drain_time = std::chrono::seconds(drain_seconds_);
    options.stall_timeout = std::chrono::seconds(stall_seconds_);
    ChooseStore();
    CheckSecurity();
    options.security = ReadSecurity(files_);
    return settings_;
  }

 private:
  static constexpr std::uint64_t kAny = std::uint64_t{1} << 60;
  static constexpr std::uint64_t kMostSeconds = 1'000'000;

  void Text(const std::string& flag, std::string& value, const std::string& type,
            const std::string& help) {
    app_.add_option(flag, value, help)
        ->type_name(type)
        ->capture_default_str()
        ->group(group_)
        ->check([](const std::string& text) { return text.empty() ? "it is empty" : ""; });
  }
  void Number(const std::string& flag, std::uint64_t& value, std::uint64_t least,
              std::uint64_t largest, const std::string& help) {
    cli::AddNumber(app_, flag, value, least, largest, help)->capture_default_str()->group(group_);
  }

  void DeclareOperation() {
    group_ = "Options";
    Text("--listen", listen_, "HOST:PORT", "The address to serve on; port 0 takes any free one");
    Text("--metrics", metrics_, "HOST:PORT", "An address for Prometheus metrics, at /metrics");
    Number("--workers", settings_.options.workers, 1, 1024, "Threads that compute");
    Number("--drain-seconds", drain_seconds_, 0, kMostSeconds,
           "Time for running calls after SIGTERM");
    app_.add_flag("--quiet", quiet_,
                  "Log only warnings, and calls that the server is to blame for");
    app_.add_flag("--probe", probe_, "Only check that a server with these settings is up");
  }

  void DeclareStore() {
    group_ = "Store";
    Text("--data-dir", data_dir_, "FOLDER",
         "The folder of a SQLite store; the default is ~/.local/share/belvedere");
    Number("--max-store-bytes", max_store_bytes_, 1, kAny, "Bytes in that store");
    Text("--store", store_url_, "URL",
         "A postgresql:// database that replicas share, in place of the folder");
    Number("--store-timeout-seconds", store_seconds_, 1, kMostSeconds,
           "Time to wait for that database");
  }

  void DeclareSecurity() {
    group_ = "Security";
    Text("--tls-cert", files_.certificate, "FILE", "The server's certificate chain, in PEM");
    Text("--tls-key", files_.key, "FILE", "Its private key");
    Text("--tls-client-ca", files_.client_authority, "FILE",
         "Ask clients for a certificate that this one has signed");
    Text("--tokens", files_.tokens, "FILE", "Ask for a bearer token; each line is NAME TOKEN");
    app_.add_flag("--insecure", insecure_, "Listen beyond loopback without TLS and authentication")
        ->group(group_);
  }

  void DeclareLimits() {
    group_ = "Limits";
    Options& options = settings_.options;
    FitToMemory(options, ThisMachine().memory_bytes);
    for (const LimitFlag& limit : LimitFlags(options)) {
      Number(limit.flag, *limit.value, 1, limit.largest, std::string(limit.help));
    }
    Number("--max-call-seconds", options.max_call_seconds, 1, kAny, "Time that one call computes");
    Number("--max-sessions", options.max_sessions, 1, kAny, "Sessions at one time");
    Number("--max-cache-bytes", options.max_cache_bytes, 1, kAny,
           "Bytes of precomputed state and values in memory");
    Number("--queue-length", options.queue_length, 0, 1'000'000,
           "Calls that may wait for a worker");
    Number("--max-queue-bytes", options.max_queue_bytes, 1, kAny,
           "Bytes of waiting requests; also of unread responses");
    Number("--max-stall-seconds", stall_seconds_, 1, kMostSeconds,
           "Time that a client may hold up a stream");
  }

  static Address ReadAddress(const std::string& flag, const std::string& text) {
    try {
      return Address::Parse(text);
    } catch (const std::invalid_argument& error) {
      cli::WrongUsage(flag + ": " + error.what());
    }
  }

  void ChooseStore() {
    auto& open = settings_.options.open_database;
    if (store_url_.empty()) {
      if (app_.count("--store-timeout-seconds") > 0)
        cli::WrongUsage("--store-timeout-seconds is for PostgreSQL, and needs --store");
      open = [folder = data_dir_.empty() ? DefaultDataDir() : std::filesystem::path(data_dir_),
              bytes = max_store_bytes_] { return sql::OpenSqlite(folder, bytes); };
      return;
    }
    if (!store_url_.starts_with("postgresql://") && !store_url_.starts_with("postgres://")) {
      cli::WrongUsage("--store takes a postgresql:// URL; for a folder, give --data-dir");
    }
    for (const char* flag : {"--data-dir", "--max-store-bytes"}) {
      if (app_.count(flag) > 0)
        cli::WrongUsage(std::string(flag) + " is for SQLite, and does not go with --store");
    }
    open = [url = store_url_, timeout = std::chrono::seconds(store_seconds_)] {
      return sql::OpenPostgres(url, timeout);
    };
  }

  void CheckSecurity() const {
    const bool encrypts = !files_.certificate.empty();
    if (encrypts == files_.key.empty()) cli::WrongUsage("--tls-cert and --tls-key go together");
    if (!encrypts && !files_.client_authority.empty())
      cli::WrongUsage("--tls-client-ca needs --tls-cert");
    if (insecure_) return;
    const bool authenticates = !files_.tokens.empty() || !files_.client_authority.empty();
    if (!settings_.address.IsLoopback() && !(encrypts && authenticates)) {
      cli::WrongUsage(
          listen_ +
          " is not a loopback address, so it needs --tls-cert and --tls-key, with --tokens or "
          "--tls-client-ca; --insecure allows it without");
    }
    if (settings_.metrics_address && !settings_.metrics_address->IsLoopback()) {
      cli::WrongUsage(metrics_ +
                      " is not a loopback address, and metrics are neither encrypted nor "
                      "authenticated; --insecure allows it");
    }
  }

  CLI::App app_{"Serves exact computation in towers of algebraic extensions over gRPC.",
                "belvedere-server"};
  std::string group_;
  Settings settings_;
  CredentialFiles files_;
  std::string listen_ = "127.0.0.1:50051";
  std::string metrics_;
  std::string data_dir_;
  std::string store_url_;
  std::uint64_t max_store_bytes_ = std::uint64_t{64} << 30;
  std::uint64_t store_seconds_ = 10;
  std::uint64_t drain_seconds_ = 20;
  std::uint64_t stall_seconds_ = 60;
  bool insecure_ = false;
  bool quiet_ = false;
  bool probe_ = false;
};

}  // namespace

std::optional<Settings> ReadSettings(int argc, char** argv) { return Flags().Read(argc, argv); }

}  // namespace belvedere::server
