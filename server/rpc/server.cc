#include "server/rpc/server.h"

#include <grpcpp/resource_quota.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <condition_variable>
#include <mutex>
#include <stdexcept>
#include <stop_token>
#include <thread>
#include <utility>
#include <vector>

#include "server/rpc/health.h"
#include "server/rpc/listener.h"
#include "server/rpc/transport.h"

namespace belvedere::server {
namespace {

constexpr std::chrono::seconds kSweepInterval(10);
// A poller only hands requests on, so one keeps several workers busy.
constexpr std::size_t kWorkersPerPoller = 4;

std::jthread Every(std::chrono::seconds interval, std::function<void()> work) {
  return std::jthread([interval, work = std::move(work)](const std::stop_token& stop) {
    std::mutex mutex;
    std::condition_variable_any never;
    std::unique_lock lock(mutex);
    while (!never.wait_for(lock, stop, interval, [&] { return stop.stop_requested(); })) work();
  });
}

std::shared_ptr<grpc::ServerCredentials> CredentialsOf(const Security& security) {
  if (security.certificate.empty()) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions tls(
      security.client_authority.empty()
          ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
          : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY);
  tls.pem_root_certs = security.client_authority;
  tls.pem_key_cert_pairs.push_back({security.key, security.certificate});
  return grpc::SslServerCredentials(tls);
}

}  // namespace

class Server::State {
 public:
  State(Options options, std::optional<Address> address)
      : options_(std::move(options)),
        address_(std::move(address)),
        store_(options_.open_database(), options_.clock),
        sessions_(options_, store_),
        transport_(options_) {
    transport_.dispatcher = std::make_unique<Dispatcher>(options_, sessions_);
    FileHandle port = address_ ? address_->Listen() : FileHandle();
    Start();
    if (address_) AnswerHealthChecks(transport_, health_);
    AcceptCalls(transport_);
    for (std::size_t i = 0; i < options_.workers; i += kWorkersPerPoller) {
      pollers_.emplace_back([this] { PollQueue(transport_); });
    }
    // Each has a thread, so that a slow store delays none of the others.
    using std::chrono::seconds;
    chores_.push_back(Every(seconds(1), [this] { transport_.dispatcher->Tick(); }));
    chores_.push_back(
        Every(seconds(1), [this] { Attempt("renew sessions", &Registry::RenewAll); }));
    chores_.push_back(Every(kSweepInterval, [this] { Sweep(); }));
    if (address_) {
      listener_.emplace(std::move(port), options_,
                        [this](FileHandle connection) { HandToGrpc(std::move(connection)); });
    }
  }

  ~State() {
    listener_.reset();
    server_->Shutdown(std::chrono::system_clock::now() + options_.drain_time);
    while (const std::size_t left = transport_.rpcs) transport_.rpcs.wait(left);
    chores_.clear();
    transport_.dispatcher.reset();
    transport_.queue->Shutdown();
    pollers_.clear();
    // Sessions that have expired are removed now, or the next start might take them for ones that
    // fell due while no server ran, and renew them.
    if (store_.durable()) Sweep();
  }

  const std::optional<Address>& address() const { return address_; }
  grpc::Server& server() const { return *server_; }

  Gauges gauges() const {
    const Dispatcher::Load load = transport_.dispatcher->load();
    const Registry::Usage usage = sessions_.usage();
    return {load.running,   load.waiting, load.queued_bytes + transport_.backlog.bytes(),
            usage.sessions, usage.bytes,  usage.evictions};
  }

 private:
  void Start() {
    constexpr int kStreamsPerConnection = 4096;
    constexpr int kReflectionThreads = 32;
    constexpr int kKeepaliveMilliseconds = 60'000;
    constexpr int kUnlimited = 0;
    constexpr std::uint64_t kLeastTransportBytes = std::uint64_t{1} << 28;
    grpc::ServerBuilder builder;
    builder.RegisterService(&transport_.service);
    if (address_) builder.RegisterService(&health_);
    builder.SetMaxReceiveMessageSize(static_cast<int>(options_.max_message_bytes));
    // The dispatcher does not see requests that are still arriving. Past this many bytes of them,
    // gRPC drops some.
    builder.SetResourceQuota(grpc::ResourceQuota()
                                 .SetMaxThreads(kReflectionThreads)
                                 .Resize(kLeastTransportBytes + 2 * (options_.max_queue_bytes +
                                                                     options_.max_message_bytes)));
    builder.AddChannelArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, kStreamsPerConnection);
    // So that the calls of a client whose machine has vanished are cancelled.
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kKeepaliveMilliseconds);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, kUnlimited);
    // A client's own pings are welcome, however often they come: a call may be silent for an hour.
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PING_STRIKES, kUnlimited);
    builder.AddChannelArgument(GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS,
                               static_cast<int>(options_.handshake_timeout.count()));
    // gRPC would inflate a request whole before it looked at its size, or at who had sent it.
    for (const auto algorithm : {GRPC_COMPRESS_DEFLATE, GRPC_COMPRESS_GZIP}) {
      builder.SetCompressionAlgorithmSupportStatus(algorithm, false);
    }
    if (address_) {
      acceptor_ = builder.experimental().AddExternalConnectionAcceptor(
          grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD,
          CredentialsOf(options_.security));
    }
    transport_.queue = builder.AddCompletionQueue();
    server_ = builder.BuildAndStart();
    if (server_ == nullptr) throw std::runtime_error("gRPC could not start the server");
  }

  void HandToGrpc(FileHandle connection) {
    grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters parameters;
    parameters.fd = connection.Release();
    acceptor_->HandleNewConnection(&parameters);
  }

  void Attempt(const std::string& task, void (Registry::*chore)()) {
    try {
      (sessions_.*chore)();
    } catch (const std::exception& error) {
      if (options_.on_warning) options_.on_warning("cannot " + task + ": " + error.what());
    }
  }

  void Sweep() {
    Attempt("remove expired sessions", &Registry::Sweep);
#ifdef __GLIBC__
    malloc_trim(0);  // Or the process would stay as large as it ever was.
#endif
  }

  const Options options_;
  std::optional<Address> address_;
  Store store_;
  Registry sessions_;
  Transport transport_;
  HealthService health_;
  std::unique_ptr<grpc::Server> server_;
  std::vector<std::jthread> pollers_;  // The threads that run PollQueue.
  std::vector<std::jthread> chores_;   // Those of the periodic tasks.
  std::unique_ptr<grpc::experimental::ExternalConnectionAcceptor> acceptor_;
  std::optional<Listener> listener_;
};

Server::Server(Options options, std::optional<Address> address) {
  if (address) address->CheckAvailable();  // Before the store is touched.
  state_ = std::make_unique<State>(std::move(options), std::move(address));
}

Server::~Server() = default;

const std::optional<Address>& Server::address() const { return state_->address(); }

Server::Gauges Server::gauges() const { return state_->gauges(); }

std::shared_ptr<grpc::Channel> Server::InProcessChannel() const {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return state_->server().InProcessChannel(arguments);
}

}  // namespace belvedere::server
