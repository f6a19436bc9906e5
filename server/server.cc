#include "server/server.h"

#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <stdexcept>
#include <stop_token>
#include <thread>
#include <utility>
#include <vector>

#include "server/handlers.h"
#include "server/rpc.h"

namespace belvedere::server {
namespace {

constexpr std::chrono::seconds kSweepInterval(10);
// A poller only parses requests and hands them on, so one keeps several workers busy.
constexpr std::size_t kWorkersPerPoller = 4;

template <class Await, class Request, class Response>
void Serve(Transport& transport, Await await, Response (*handler)(const Call&, const Request&),
           Lane lane = Lane::kCompute) {
  UnaryRpc<Request, Response>::Start(transport, {await, handler, lane});
}

template <class Await, class Request, class Response>
void Serve(Transport& transport, Await await,
           void (*handler)(const Call&, const Request&, const handlers::Send<Response>&)) {
  StreamingRpc<Request, Response>::Start(transport, {await, handler, Lane::kCompute});
}

void ServeAll(Transport& transport) {
  using Service = Transport::Service;
  Serve(transport, &Service::RequestCreateSession, handlers::CreateSession);
  Serve(transport, &Service::RequestGetSession, handlers::GetSession);
  Serve(transport, &Service::RequestListSessions, handlers::ListSessions, Lane::kBookkeeping);
  Serve(transport, &Service::RequestDeleteSession, handlers::DeleteSession, Lane::kBookkeeping);
  Serve(transport, &Service::RequestGetValue, handlers::GetValue);
  Serve(transport, &Service::RequestListValues, handlers::ListValues, Lane::kBookkeeping);
  Serve(transport, &Service::RequestDeleteValue, handlers::DeleteValue, Lane::kBookkeeping);
  Serve(transport, &Service::RequestMultiply, handlers::Multiply);
  Serve(transport, &Service::RequestConvert, handlers::Convert);
  Serve(transport, &Service::RequestCalculate, handlers::Calculate);
  Serve(transport, &Service::RequestEvaluate, handlers::Evaluate);
  Serve(transport, &Service::RequestPresent, handlers::Present);
  Serve(transport, &Service::RequestExplain, handlers::Explain);
  Serve(transport, &Service::RequestComputeInvariants, handlers::ComputeInvariants);
  Serve(transport, &Service::RequestFactor, handlers::Factor);
  Serve(transport, &Service::RequestReduce, handlers::Reduce);
  Serve(transport, &Service::RequestRecombine, handlers::Recombine);
}

void Poll(grpc::CompletionQueue& queue) {
  void* tag = nullptr;
  bool ok = false;
  while (queue.Next(&tag, &ok)) {
    const Completion completion = *static_cast<Completion*>(tag);  // It may delete the original.
    completion(ok);
  }
}

void SweepUntilStopped(const std::stop_token& stop, Registry& sessions) {
  std::mutex mutex;
  std::condition_variable_any never;
  std::unique_lock lock(mutex);
  while (!never.wait_for(lock, stop, kSweepInterval, [&] { return stop.stop_requested(); })) {
    sessions.Sweep();
  }
}

}  // namespace

class Server::State {
 public:
  State(Options options, std::optional<Address> address)
      : options_(std::move(options)),
        address_(std::move(address)),
        store_(options_.data_dir.empty()
                   ? OpenNullStore()
                   : OpenSqliteStore(options_.data_dir, options_.max_store_bytes)),
        sessions_(options_, *store_) {
    transport_.dispatcher = std::make_unique<Dispatcher>(options_, sessions_);
    Start();
    if (grpc::HealthCheckServiceInterface* health = server_->GetHealthCheckService()) {
      health->SetServingStatus(v1::BelvedereService::service_full_name(), true);
    }
    ServeAll(transport_);
    for (std::size_t i = 0; i < options_.workers; i += kWorkersPerPoller) {
      pollers_.emplace_back([this] { Poll(*transport_.queue); });
    }
    sweeper_ =
        std::jthread([this](const std::stop_token& stop) { SweepUntilStopped(stop, sessions_); });
  }

  ~State() {
    if (grpc::HealthCheckServiceInterface* health = server_->GetHealthCheckService()) {
      health->Shutdown();
    }
    server_->Shutdown(std::chrono::system_clock::now() + options_.shutdown_grace);
    while (const std::size_t left = transport_.rpcs) transport_.rpcs.wait(left);
    transport_.dispatcher.reset();
    transport_.queue->Shutdown();
    pollers_.clear();
    sessions_.Sweep();  // Or the next start would revive them.
  }

  const std::optional<Address>& address() const { return address_; }
  grpc::Server& server() const { return *server_; }

 private:
  void Start() {
    grpc::ServerBuilder builder;
    builder.RegisterService(&transport_.service);
    builder.SetMaxReceiveMessageSize(static_cast<int>(options_.max_message_bytes));
    // Otherwise a second server would share the port, and get half the calls but no sessions.
    builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
    int port = 0;
    if (address_) {
      builder.AddListeningPort(address_->ToString(), grpc::InsecureServerCredentials(), &port);
    }
    transport_.queue = builder.AddCompletionQueue();
    server_ = builder.BuildAndStart();
    if (server_ == nullptr) throw std::runtime_error("gRPC could not start the server");
    if (address_) address_->port = static_cast<std::uint16_t>(port);
  }

  const Options options_;
  std::optional<Address> address_;
  std::unique_ptr<Store> store_;
  Registry sessions_;
  Transport transport_;
  std::unique_ptr<grpc::Server> server_;
  std::vector<std::jthread> pollers_;
  std::jthread sweeper_;
};

Server::Server(Options options, std::optional<Address> address) {
  if (address) address->CheckAvailable();
  state_ = std::make_unique<State>(std::move(options), std::move(address));
}

Server::~Server() = default;

const std::optional<Address>& Server::address() const { return state_->address(); }

std::shared_ptr<grpc::Channel> Server::InProcessChannel() const {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return state_->server().InProcessChannel(arguments);
}

}  // namespace belvedere::server
